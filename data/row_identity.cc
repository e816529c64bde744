#include "data/row_identity.h"

#include <fmt/format.h>

#include <algorithm>

namespace delprop::data {

RowIdentity::RowIdentity(const StoredTable& table) {
  const auto add = [&](const ColumnSchema& column) {
    columns.push_back(column);
    sql.push_back(quote_name(column.name));
  };
  if (!table.keys.empty()) {
    for (const std::uint32_t column : table.keys[0]) add(table.columns[column]);
  }
  key_size = columns.size();
  if (key_size > 0 && std::ranges::none_of(columns, &ColumnSchema::nullable)) return;
  for (const std::string& id : table.row_id) {
    columns.push_back({.name = id, .nullable = false});
    sql.push_back(id);
  }
  is_whole_row = table.row_id.empty();
  if (is_whole_row) std::ranges::for_each(table.columns, add);
}

std::vector<std::string> RowIdentity::conditions(const std::vector<Cells>& rows,
                                                 const Connection& connection) const {
  // A key that may be NULL is left out, since the columns after it identify the row.
  const std::size_t first = key_size == columns.size() ? 0 : key_size;
  const bool is_list = first + 1 == columns.size() && !is_whole_row;
  constexpr std::size_t kRowsPerList = 20'000;
  constexpr std::size_t kRowsPerDisjunction = 500;
  const std::size_t most = is_list ? kRowsPerList : kRowsPerDisjunction;
  std::vector<std::string> all;
  for (std::size_t start = 0; start < rows.size(); start += most) {
    std::vector<std::string> items;
    for (const Cells& row : std::span(rows).subspan(start, std::min(most, rows.size() - start))) {
      std::vector<std::string> tests;
      for (std::size_t i = first; i < row.size(); ++i) {
        tests.push_back(is_list ? connection.literal(row[i], columns[i])
                                : connection.equals(sql[i], row[i], columns[i]));
      }
      items.push_back(join_conditions(tests, "AND"));
    }
    all.push_back(is_list ? fmt::format("{} IN ({})", sql[first], fmt::join(items, ", "))
                          : join_conditions(items, "OR"));
  }
  return all;
}

std::string join_conditions(std::span<const std::string> conditions, std::string_view word) {
  constexpr std::size_t kLongestChain = 150;
  const std::size_t half = conditions.size() / 2;
  if (conditions.size() <= kLongestChain)
    return fmt::to_string(fmt::join(conditions, fmt::format(" {} ", word)));
  return fmt::format("({}) {} ({})", join_conditions(conditions.first(half), word), word,
                     join_conditions(conditions.subspan(half), word));
}

}  // namespace delprop::data
