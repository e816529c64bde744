#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace delprop {

inline constexpr char32_t kInvalidCharacter = 0xFFFFFFFF;
/// The longest run of combining marks that is normalised. Ordering a run takes quadratic time, and no
/// language needs a longer one.
inline constexpr std::size_t kMaxCombiningMarks = 30;

struct Character {
  char32_t code = kInvalidCharacter;
  std::uint32_t size = 1;  ///< In bytes; 1 for an invalid character.
};

/// Decodes the first character. An empty text gives an invalid one.
Character first_character(std::string_view text);
bool is_ascii(std::string_view text);
/// The length of the longest prefix that is valid UTF-8.
std::size_t valid_utf8_length(std::string_view text);
inline bool is_utf8(std::string_view text) {
  return valid_utf8_length(text) == text.size();
}
/// Whether the character is a control or formatting character.
bool is_invisible(char32_t code);

/// The text in Unicode normal form C, as `text` itself or as a view of `scratch`. Text that is invalid, or
/// has more than kMaxCombiningMarks marks in a row, comes back unchanged.
std::string_view compose(std::string_view text, std::string& scratch);
std::string composed(std::string_view text);
/// The text with its letter case folded by Unicode's rules, for comparing. In a very long text, only the
/// ASCII letters are folded.
std::string fold_case(std::string_view text);
/// The text without blanks at either end. No-break and zero-width spaces count as blanks.
std::string_view trim(std::string_view text);
/// Counts each LF, CR and CRLF as one line end.
std::uint64_t count_line_ends(std::string_view text);

}  // namespace delprop
