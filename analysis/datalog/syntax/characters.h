// The character classes of the Datalog scanner. They must agree with grammar/grammar.js.
#pragma once

#include <string_view>

namespace delprop {

bool is_space(char32_t code);
bool is_digit(char32_t code);
bool starts_word(char32_t code);
bool continues_word(char32_t code);
/// The characters that can close a string opened by `code`. Empty if `code` is not a quotation mark.
std::u32string_view closing_quotes(char32_t code);

}  // namespace delprop
