// The options that make a Request. The flags, the fields of LSP commands, the help, the man page and the
// completions all come from this table.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/request.h"

namespace delprop {

struct OptionText {
  std::string name;   ///< "time-limit": the flag --time-limit, and the field timeLimit.
  std::string value;  ///< "SECONDS"; empty for a switch. FILE, DIR and QUERY are completed as such.
  std::string help;
  std::string wanted;                ///< What a value must be, unless it is one of `choices` or any text.
  std::vector<std::string> choices;  ///< Values to offer.
  bool repeats = false;
  std::string letter;  ///< Of a short flag beside the long one.

  /// "a number of seconds", "auto, always or never"
  std::string wanted_phrase() const;
};

template <typename Target>
struct Option {
  OptionText text;
  bool (*set)(Target&, const std::string&);  ///< False if the value is malformed.
};

const std::vector<Option<Request>>& request_options();
/// Null if there is none of that name.
const OptionText* find_option(std::string_view name);
/// The names of those that change what a deletion costs or removes. A saved result records them.
const std::vector<std::string>& question_options();
/// Sets the option of that name, and notes it as given. False if the value is malformed.
bool set_option(Request& request, std::string_view name, const std::string& value);

/// "time-limit" as "timeLimit": an option's name in JSON.
std::string field_name(std::string option);
/// The items between the commas that stand outside double quotes, without blanks around them.
std::vector<std::string> split_list(std::string_view text);

/// For an Option's `set`: stores what was parsed, if anything was.
template <typename Field, typename Value>
bool store(Field& field, const std::optional<Value>& parsed) {
  if (parsed) field = Value(*parsed);
  return parsed.has_value();
}

/// An empty value is most often a shell variable that was never set.
inline bool store(std::string& field, const std::string& text) {
  field = text;
  return !text.empty();
}

/// Finite, and not negative.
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
