// Small pieces of English for messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace delprop {

std::string joined(const std::vector<std::string>& parts, std::string_view separator);
/// Joins the items as "a, b, c".
std::string comma_list(const std::vector<std::string>& items);
/// Joins the items as "a, b and c". A long list ends in "and 12 more".
std::string and_list(const std::vector<std::string>& items);
/// Adds thousands separators: "1234567.5" becomes "1,234,567.5".
std::string group_digits(std::string_view number);
/// A number and its noun, in the plural where needed: "1 argument", "1,200 arguments".
std::string counted(std::string_view number, std::string_view noun);
std::string counted(std::size_t count, std::string_view noun);
/// A user's text in backquotes: cut short if long, with control characters and invalid bytes spelt out.
std::string quoted_text(std::string_view text);
/// A value of the data in double quotes, cut short and spelt out as `quoted_text` does.
std::string quote_value(std::string_view text);

}  // namespace delprop
