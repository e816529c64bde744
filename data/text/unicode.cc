#include "data/text/unicode.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace delprop::data {
namespace {

constexpr std::array<std::string_view, 7> kBlanks = {" ",      "\t",     "\u00a0", "\u202f",
                                                     "\u3000", "\u200b", "\ufeff"};

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

/// The length of the first character; not positive if it is invalid.
utf8proc_ssize_t first_character(std::string_view text, utf8proc_int32_t& code) {
  return utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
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

/// Reordering a run of marks takes quadratic time, and no language has a run this long.
constexpr int kMaxMarksInARow = 30;

bool needs_composing(std::string_view text) {
  bool needed = false;
  int marks = 0;
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const auto length = first_character(text, code);
    if (length <= 0) return false;
    text.remove_prefix(length);
    const bool settled = code < 0x300 || (code >= 0x400 && code < 0x483) ||
                         (code >= 0x4e00 && code < 0xa000) || (code >= 0xac00 && code < 0xd7a4);
    const bool mark = !settled && utf8proc_category(code) == UTF8PROC_CATEGORY_MN;
    marks = mark ? marks + 1 : 0;
    if (marks > kMaxMarksInARow) return false;
    needed = needed || !settled;
  }
  return needed;
}

}  // namespace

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
    utf8proc_int32_t code = 0;
    const auto length =
        static_cast<unsigned char>(text[at]) < 0x80 ? 1 : first_character(text.substr(at), code);
    if (length <= 0) break;
    at += length;
  }
  return at;
}

std::string_view compose(std::string_view text, std::string& scratch) {
  if (!needs_composing(text)) return text;
  scratch = transform(text, UTF8PROC_COMPOSE);
  return scratch;
}

std::string fold_case(std::string_view text) {
  if (!is_ascii(text) && text.size() < 4096) return transform(text, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
  std::string folded(text);
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return folded;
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

std::string quote_value(std::string_view text) {
  constexpr int kMaxCharacters = 60;
  std::string quoted = "\"";
  for (int shown = 0; !text.empty() && shown < kMaxCharacters; ++shown) {
    utf8proc_int32_t code = 0;
    const auto length = first_character(text, code);
    if (length <= 0) {
      quoted += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[0]));
    } else if (code == '\t' || code == '\n') {
      quoted += code == '\t' ? "\\t" : "\\n";
    } else if (const auto kind = utf8proc_category(code);
               kind == UTF8PROC_CATEGORY_CC || kind == UTF8PROC_CATEGORY_CF) {
      quoted += fmt::format("\\u{:04X}", code);
    } else {
      quoted += text.substr(0, length);
    }
    text.remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
  }
  return quoted + (text.empty() ? "\"" : "...\"");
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

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace delprop::data
