#include "data/trino/literals.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/phrases.h"
#include "base/spelling.h"
#include "data/connection.h"

namespace delprop::data {
namespace {

using Json = nlohmann::json;

std::string quoted_string(const std::string& text) {
  return standard_literal({CellKind::Text, text});
}

/// The items between the parentheses of `map(varchar, array(date))` or `row(day date, "a b" json)`.
std::vector<std::string_view> type_arguments(std::string_view type) {
  std::vector<std::string_view> arguments;
  std::size_t start = type.find('(') + 1;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = start; at < type.size(); ++at) {
    if (type[at] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    depth += static_cast<int>(type[at] == '(') - static_cast<int>(type[at] == ')');
    if (depth > 0 || (depth == 0 && type[at] != ',')) continue;
    arguments.push_back(type.substr(start, at - start));
    start = type.find_first_not_of(' ', at + 1);
  }
  return arguments;
}

/// Returns the type of a row's field, without any name before it. That name may have blanks, and need not be
/// in quotes.
std::string_view field_type(std::string_view field) {
  for (std::size_t blank = 0; (blank = field.find(' ')) < field.find('('); field.remove_prefix(blank + 1)) {
    if (field.starts_with("interval ") && field.find(" to ") != std::string_view::npos) break;
  }
  return field;
}

/// Writes a value that may be nested. Only the scalars in it are cast, and Trino infers the type of the
/// whole.
std::string nested_literal(const Json& value, std::string_view type) {
  if (value.is_null()) return "NULL";
  if (!is_nested_trino_type(type)) {
    const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    if (type == "varbinary") return fmt::format("from_base64({})", quoted_string(text));
    return trino_literal(text, type).value_or(fmt::format("CAST({} AS {})", quoted_string(text), type));
  }
  const std::vector<std::string_view> arguments = type_arguments(type);
  std::vector<std::string> keys;
  std::vector<std::string> items;
  for (const auto& [key, item] : value.items()) {
    if (type.starts_with("map(")) keys.push_back(nested_literal(key, arguments.at(0)));
    items.push_back(nested_literal(
        item, type.starts_with("row(") ? field_type(arguments.at(items.size())) : arguments.back()));
  }
  if (type.starts_with("map("))
    return fmt::format("MAP(ARRAY[{}], ARRAY[{}])", comma_list(keys), comma_list(items));
  return type.starts_with("row(") ? "ROW(" + comma_list(items) + ")" : "ARRAY[" + comma_list(items) + "]";
}

}  // namespace

bool is_nested_trino_type(std::string_view type) {
  return type.starts_with("array(") || type.starts_with("map(") || type.starts_with("row(");
}

std::optional<std::string> trino_literal(const std::string& text, std::string_view type) {
  if (is_nested_trino_type(type)) return nested_literal(Json::parse(text), type);
  if (type == "json") return "JSON " + quoted_string(text);
  if (!folded(type).starts_with("interval ")) return std::nullopt;
  const bool is_negative = text.starts_with('-');
  return fmt::format("INTERVAL {}{} {}", is_negative ? "-" : "",
                     quoted_string(text.substr(is_negative ? 1 : 0)), type.substr(type.find(' ') + 1));
}

}  // namespace delprop::data
