#include "base/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "base/spelling.h"

namespace delprop {
namespace {

constexpr std::array<std::string_view, 7> kBlanks = {" ",      "\t",     "\u00a0", "\u202f",
                                                     "\u3000", "\u200b", "\ufeff"};

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::string transform(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const auto length = utf8proc_map(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &result,
                                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(result, &std::free);
  if (length == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  if (length < 0) return std::string(text);
  return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(length)};
}

bool needs_composing(std::string_view text) {
  bool needed = false;
  for (std::size_t marks = 0; !text.empty();) {
    const auto [code, size] = first_character(text);
    if (code == kInvalidCharacter) return false;
    text.remove_prefix(size);
    // Normalising never changes these common ranges: Latin, Cyrillic, CJK ideographs and Hangul syllables.
    const bool settled = code < 0x300 || (code >= 0x400 && code < 0x483) ||
                         (code >= 0x4e00 && code < 0xa000) || (code >= 0xac00 && code < 0xd7a4);
    const utf8proc_property_t* property = settled ? nullptr : utf8proc_get_property(static_cast<int>(code));
    const bool mark =
        !settled && (property->category == UTF8PROC_CATEGORY_MN || property->combining_class != 0);
    marks = mark ? marks + 1 : 0;
    if (marks > kMaxCombiningMarks) return false;
    needed = needed || !settled;
  }
  return needed;
}

}  // namespace

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  if (static_cast<unsigned char>(text[0]) < 0x80) return {static_cast<char32_t>(text[0]), 1};
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
  return size > 0 ? Character{static_cast<char32_t>(code), static_cast<std::uint32_t>(size)} : Character{};
}

bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  if (text.size() < sizeof bits) {
    for (const char byte : text) bits |= static_cast<unsigned char>(byte);
  } else {
    for (std::size_t at = 0; at < text.size(); at += sizeof bits) {
      std::uint64_t word = 0;
      std::memcpy(&word, text.data() + std::min(at, text.size() - sizeof word), sizeof word);
      bits |= word;
    }
  }
  return (bits & 0x8080808080808080) == 0;
}

std::size_t valid_utf8_length(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const Character next = first_character(text.substr(at));
    if (next.code == kInvalidCharacter) break;
    at += next.size;
  }
  return at;
}

bool is_invisible(char32_t code) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF;
}

std::string_view compose(std::string_view text, std::string& scratch) {
  if (!needs_composing(text)) return text;
  scratch = transform(text, UTF8PROC_COMPOSE);
  return scratch;
}

std::string composed(std::string_view text) {
  std::string scratch;
  return std::string(compose(text, scratch));
}

std::string fold_case(std::string_view text) {
  constexpr std::size_t kLongTextBytes = 4096;
  if (is_ascii(text) || text.size() >= kLongTextBytes) return folded(text);
  return transform(text, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
}

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::uint64_t count_line_ends(std::string_view text) {
  std::uint64_t count = 0;
  char previous = 0;
  for (const char byte : text) {
    count += byte == '\r' || (byte == '\n' && previous != '\r') ? 1 : 0;
    previous = byte;
  }
  return count;
}

}  // namespace delprop
