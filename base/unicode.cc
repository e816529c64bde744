#include "base/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "analysis/model/limits.h"

namespace delprop {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool is_ascii(char byte) {
  return static_cast<unsigned char>(byte) < 0x80;
}

/// Putting a run of marks in order takes quadratic time.
bool has_too_many_marks(std::string_view text) {
  for (std::size_t marks = 0; !text.empty();) {
    const Character next = first_character(text);
    const utf8proc_property_t& property = *utf8proc_get_property(static_cast<utf8proc_int32_t>(next.code));
    marks = property.category == UTF8PROC_CATEGORY_MN || property.combining_class != 0 ? marks + 1 : 0;
    if (marks > kMaxCombiningMarks) return true;
    text.remove_prefix(next.size);
  }
  return false;
}

}  // namespace

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  if (is_ascii(text[0])) return {static_cast<char32_t>(text[0]), 1};
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
  return size > 0 ? Character{static_cast<char32_t>(code), static_cast<std::uint32_t>(size)} : Character{};
}

bool is_valid_utf8(std::string_view text) {
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.code == kInvalidCharacter) return false;
    text.remove_prefix(next.size);
  }
  return true;
}

bool is_invisible(char32_t code) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF;
}

std::string composed(std::string_view text) {
  if (std::ranges::all_of(text, is_ascii) || has_too_many_marks(text)) return std::string(text);
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(bytes_of(text), std::ssize(text), &result, UTF8PROC_COMPOSE);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(result, result + size);
}

}  // namespace delprop
