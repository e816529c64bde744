#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace delprop {

inline constexpr char32_t kInvalidCharacter = 0xFFFFFFFF;

struct Character {
  char32_t code = kInvalidCharacter;
  std::uint32_t size = 1;  ///< In bytes; 1 for an invalid one.
};

/// Invalid for an empty text.
Character first_character(std::string_view text);
bool is_valid_utf8(std::string_view text);
/// A control or formatting character.
bool is_invisible(char32_t code);
/// In normal form C, as the data readers give their values. Text that is invalid, or passes
/// kMaxCombiningMarks, comes back as it is.
std::string composed(std::string_view text);

}  // namespace delprop
