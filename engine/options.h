// Setting a Request by the options of analysis/model/options.h, and reading the values of options.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/options.h"
#include "engine/request.h"

namespace delprop {

/// Sets the option of that name, and notes it as given. Returns false if there is no such option, or the
/// value is malformed.
bool set_option(Request& request, std::string_view name, const std::string& value);

/// An option's name in JSON, such as "timeLimit" for "time-limit".
std::string field_name(std::string option);
/// The items between the commas that stand outside double quotes, without blanks around them.
std::vector<std::string> split_list(std::string_view text);

/// Stores what was parsed, and says whether anything was.
template <typename Field, typename Value>
bool store(Field& field, const std::optional<Value>& parsed) {
  if (parsed) field = Value(*parsed);
  return parsed.has_value();
}

/// Stores the text, and returns false if it is empty: that is most often a shell variable that was never set.
inline bool store(std::string& field, const std::string& text) {
  field = text;
  return !text.empty();
}

/// Reads the whole text as a finite number that is not negative, or returns nothing.
template <typename Number>
std::optional<Number> parse_number(const std::string& text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || text[0] == '-' || !std::isfinite(number))
    return std::nullopt;
  return number;
}

/// Reads "512M", "1.5GiB" or "1000000" as bytes. The units are powers of 1024.
std::optional<std::uint64_t> parse_size(std::string_view text);

}  // namespace delprop
