#include "data/duckdb/embedded.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/unicode.h"

namespace delprop::data {

std::vector<std::string> duckdb_row_id(const TableSchema& table) {
  const auto hides_id = [](const ColumnSchema& column) { return fold_case(column.name) == "rowid"; };
  if (std::ranges::any_of(table.columns, hides_id)) return {};
  return {"rowid"};
}

ExactForm EmbeddedDuckDb::exact_form(const std::string& sql, const ColumnSchema& column) const {
  if (!column.collation.empty()) return {fmt::format("decode(encode({}))", sql), {.type = SqlType::Text}};
  // Text does not always cast back to a value of these types, and `=` takes 1 day for 24 hours.
  const std::string type = fold_case(column.declared_type);
  const bool is_odd = type.find("union(") != std::string::npos ||
                      type.find("interval") != std::string::npos || type == "variant";
  return is_odd ? ExactForm{fmt::format("CAST({} AS VARCHAR)", sql), {.type = SqlType::Text}}
                : ExactForm{sql, column};
}

void EmbeddedDuckDb::admit(const Mentions& mentions, const Control& /*control*/) {
  // These run SQL that the guard cannot see, or change the engine's state.
  constexpr std::array kNames{"query", "json_execute_serialized_sql", "nextval", "setval", "write_log",
                              "getenv"};
  constexpr std::array kEndings{"checkpoint", "_logging",           "_profiling",
                                "_extension", "_external_resource", "_resource_type"};
  for (const std::string& call : mentions.calls) {
    const auto ends_call = [&](const char* ending) { return call.ends_with(ending); };
    if (std::ranges::find(kNames, call) != kNames.end() || std::ranges::any_of(kEndings, ends_call))
      refuse_call(call);
  }
}

std::vector<ColumnSchema> EmbeddedDuckDb::columns_of(const std::string& table, const Control& control) {
  std::vector<ColumnSchema> columns;
  for (const auto& row : ask("SELECT * FROM (DESCRIBE SELECT * FROM " + table + ")", control))
    columns.push_back(
        {.name = row[0], .type = sql_type_of(row[1]), .declared_type = row[1], .nullable = row[2] != "NO"});
  return columns;
}

void EmbeddedDuckDb::fail_with(const DuckDbError& error) const {
  const std::string_view message = error.what();
  if (message.starts_with("Permission Error"))
    fail(message, "delprop reads only the tables that the query names");
  const bool is_locked = message.find("Could not set lock") != std::string_view::npos;
  if (is_locked) fail("another program has it open for writing", "try again when that has closed it");
  fail(message);
}

void EmbeddedDuckDb::send(const std::string& sql, const OnRow& on_row, const Control& control) try {
  instance().query(sql, on_row, control.stop);
} catch (const DuckDbError& error) {
  fail_with(error);
}

}  // namespace delprop::data
