#include "analysis/model/schema.h"

namespace delprop {
namespace {

constexpr std::string_view kTestStart = "CASE /* test */ WHEN ";
constexpr std::string_view kTestEnd = " THEN 1 ELSE 0 END";

}  // namespace

std::string quote_name(std::string_view name) {
  std::string text = "\"";
  for (const char letter : name) text.append(letter == '"' ? 2 : 1, letter);
  return text + '"';
}

std::string quote_name(const TableName& name) {
  std::string text;
  for (const std::string& part : name) text += (text.empty() ? "" : ".") + quote_name(part);
  return text;
}

std::string test_sql(std::string_view condition) {
  return std::string(kTestStart).append(condition).append(kTestEnd);
}

std::optional<std::string> tested_condition(const Column& column) {
  // A user's text is sent without its comments, so only test_sql starts a column this way.
  if (!column.sql.starts_with(kTestStart)) return std::nullopt;
  return column.sql.substr(kTestStart.size(), column.sql.size() - kTestStart.size() - kTestEnd.size());
}

}  // namespace delprop
