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

/// A field of a row is a name and a type, or only a type, which may itself have blanks.
std::string_view field_type(std::string_view field) {
  if (field.starts_with('"')) return field.substr(field.find("\" ") + 2);
  const std::size_t blank = field.find(' ');
  const bool has_name = blank < field.find('(') && !field.starts_with("interval day") &&
                        !field.starts_with("interval year") && !field.substr(blank).starts_with(" with");
  return has_name ? field.substr(blank + 1) : field;
}

std::string nested_literal(const Json& value, std::string_view type) {
  if (value.is_null()) return fmt::format("CAST(NULL AS {})", type);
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
  return fmt::format("CAST({} AS {})",
                     type.starts_with("row(") ? fmt::format("ROW({})", comma_list(items))
                     : type.starts_with("map(")
                         ? fmt::format("MAP(ARRAY[{}], ARRAY[{}])", comma_list(keys), comma_list(items))
                         : fmt::format("ARRAY[{}]", comma_list(items)),
                     type);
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
