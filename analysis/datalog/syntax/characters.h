// The classes of characters, as grammar/grammar.js has them.
#pragma once

#include <string_view>

namespace delprop {

bool is_space(char32_t code);
bool is_digit(char32_t code);
bool starts_word(char32_t code);
bool continues_word(char32_t code);
/// The characters that end a string which this one begins; none if it is no quotation mark.
std::u32string_view closing_quotes(char32_t code);

}  // namespace delprop
