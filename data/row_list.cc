#include "data/row_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "base/phrases.h"
#include "data/row_identity.h"

namespace delprop::data {
namespace {

/// Returns a SELECT of the rows that equal a listed row but remain, because the table has more copies of the
/// row than the list has.
std::string select_equals_left(const StoredTable& table, const std::string& columns, const RowList& list) {
  const std::string names = comma_list(list.names());
  return fmt::format(
      "SELECT {0} FROM (SELECT {1}.*, delprop_gone, row_number() OVER (PARTITION BY {2}) AS delprop_place "
      "FROM {3} {1} "
      "JOIN (SELECT {2}, count(*) AS delprop_gone FROM ({4}) listed GROUP BY {2}) counted ON {5}) numbered "
      "WHERE delprop_place > delprop_gone",
      columns, "delprop_row", names, quote_name(table.name), list.select(), list.join_condition());
}

}  // namespace

RowList::RowList(const std::vector<std::string>& sql, const std::vector<ColumnSchema>& columns,
                 const std::vector<Cells>& rows, const Connection& connection)
    : dialect_(connection.dialect()), rows_(rows.size()) {
  assert(!rows.empty() && !sql.empty() && sql.size() == columns.size());
  const auto add_key = [&](std::string key, const auto& literal_of) {
    keys_.push_back(std::move(key));
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (keys_.size() > 1) rows_[row] += ", ";
      rows_[row] += literal_of(rows[row]);
    }
  };
  for (std::size_t i = 0; i < sql.size(); ++i) {
    const auto is_null = [&](const Cells& row) { return row[i].kind == CellKind::Null; };
    const bool has_null = std::ranges::any_of(rows, is_null);
    if (has_null)
      add_key("(" + sql[i] + " IS NULL)", [&](const Cells& row) { return is_null(row) ? "TRUE" : "FALSE"; });
    const auto some = std::ranges::find_if_not(rows, is_null);
    if (some == rows.end()) continue;
    // Any value can stand for NULL, since the key before this one tells the two apart.
    const ExactForm exact = connection.exact_form(sql[i], columns[i]);
    if (exact.defeats_equality) odd_keys_.insert(keys_.size());
    const std::string filler = connection.literal((*some)[i], exact.column);
    add_key(has_null ? fmt::format("COALESCE({}, {})", exact.sql, filler) : exact.sql, [&](const Cells& row) {
      return is_null(row) ? filler : connection.literal(row[i], exact.column);
    });
    const auto sign_test = [&](const Cells& row) { return connection.sign_test(sql[i], row[i], columns[i]); };
    const auto zero = std::ranges::find_if(rows, [&](const Cells& row) { return !sign_test(row).empty(); });
    if (zero != rows.end())
      add_key(sign_test(*zero),
              [&](const Cells& row) { return row[i].text.starts_with('-') ? "TRUE" : "FALSE"; });
  }
}

std::vector<std::string> RowList::names() const {
  std::vector<std::string> names;
  while (names.size() < keys_.size()) names.push_back(fmt::format("delprop_k{}", names.size() + 1));
  return names;
}

std::string RowList::select() const {
  const std::string values = fmt::format("VALUES\n  ({})", fmt::join(rows_, "),\n  ("));
  return dialect_.is_dynamically_typed
             ? fmt::format("SELECT * FROM (WITH listed({}) AS ({}) SELECT * FROM listed)",
                           comma_list(names()), values)
             : fmt::format("SELECT * FROM ({}) listed({})", values, comma_list(names()));
}

std::string RowList::join_condition() const {
  std::vector<std::string> tests = names();
  for (std::size_t i = 0; i < tests.size(); ++i)
    tests[i] += (odd_keys_.contains(i) ? " IS NOT DISTINCT FROM " : " = ") + keys_[i];
  return join_conditions(tests, "AND");
}

std::string RowList::is_absent() const {
  const auto is_integer = [](const std::string& literal) {
    constexpr std::size_t kMostDigits = 18;
    return literal.size() <= kMostDigits && literal.find_first_not_of("-0123456789") == std::string::npos;
  };
  if (!dialect_.packed_integers.empty() && std::ranges::all_of(rows_, is_integer)) {
    constexpr std::size_t kMostPerText = 500'000;  // A text in SQLite may be no longer than a row.
    std::vector<std::string> tests;
    for (std::size_t first = 0; first < rows_.size(); first += kMostPerText) {
      const auto some = std::span(rows_).subspan(first, std::min(kMostPerText, rows_.size() - first));
      tests.push_back(fmt::format("{} NOT IN ({})", keys_.front(),
                                  fmt::format(fmt::runtime(dialect_.packed_integers), fmt::join(some, ","))));
    }
    return joined(tests, " AND ");
  }
  // SQLite makes an index for an IN, but not for a subquery that reads the outer row. With CASE, it does not
  // go on to ask whether a row that it did not find might match by a NULL.
  if (dialect_.joins_slowly)
    return fmt::format("CASE WHEN ({}) IN ({}) THEN 0 ELSE 1 END", comma_list(keys_), select());
  return fmt::format("NOT EXISTS (SELECT 1 FROM ({}) gone WHERE {})", select(), join_condition());
}

std::string select_without(const StoredTable& table, const std::string& list, std::vector<Cells> gone,
                           const Connection& connection) {
  std::string all = fmt::format("SELECT {} FROM {}", list, quote_name(table.name));
  if (gone.empty()) return all;
  RowIdentity identity(table);
  // A key that may be NULL adds nothing to what follows it.
  const auto needless =
      static_cast<std::ptrdiff_t>(identity.key_size < identity.sql.size() ? identity.key_size : 0);
  identity.sql.erase(identity.sql.begin(), identity.sql.begin() + needless);
  identity.columns.erase(identity.columns.begin(), identity.columns.begin() + needless);
  for (Cells& row : gone) row.erase(row.begin(), row.begin() + needless);
  const RowList rows(identity.sql, identity.columns, gone, connection);
  const std::string others = all + " WHERE " + rows.is_absent();
  return identity.is_whole_row ? others + " UNION ALL " + select_equals_left(table, list, rows) : others;
}

}  // namespace delprop::data
