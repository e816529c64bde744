#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace delprop::data {

bool is_ascii(std::string_view text);
/// The length of the longest prefix that is valid UTF-8.
std::size_t valid_utf8_length(std::string_view text);
inline bool is_utf8(std::string_view text) {
  return valid_utf8_length(text) == text.size();
}

/// Valid UTF-8 with its accents composed (NFC): `text` itself, or a view of `scratch`.
std::string_view compose(std::string_view text, std::string& scratch);
std::string fold_case(std::string_view text);
/// Without blanks at either end, no-break and zero-width ones included.
std::string_view trim(std::string_view text);

/// In quotes, cut short and with control characters and stray bytes escaped: fit for a message.
std::string quote_value(std::string_view text);
std::uint64_t count_line_ends(std::string_view text);
/// "1 cell", "2 cells".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace delprop::data
