#include <fmt/core.h>

#include <string_view>

#include "base/escape.h"
#include "daemon/report/deletions_export.h"
#include "data/export/export.h"

namespace delprop {
namespace {

std::string enclosed(std::string_view text, char quote) {
  if (text.find('\0') != std::string_view::npos) {
    throw Fault(fmt::format("SQL cannot hold the zero byte in \"{}\"; use --write-remaining instead",
                            shorten(escape_terminal(text), 60)));
  }
  std::string quoted(1, quote);
  for (const char byte : text) quoted.append(byte == quote ? 2 : 1, byte);
  return quoted + quote;
}

/// A file's cells are given as text, which both databases convert to the type of the column.
std::string condition(const std::string& column, bool collated, const SourceCell& cell) {
  switch (cell.kind) {
    case SourceCell::Kind::Null:
      return column + " IS NULL";
    case SourceCell::Kind::Number:
      if (cell.text.ends_with("inf"))
        return fmt::format("{} = {}9e999", column, cell.text[0] == '-' ? "-" : "");
      return fmt::format("{} = {}", column, cell.text);
    case SourceCell::Kind::Blob:
      return fmt::format("{} = X'{}'", column, cell.text);
    case SourceCell::Kind::TextOrNull:
      return fmt::format("({0} IS NULL OR CAST({0} AS TEXT) = {1})", column, enclosed(cell.text, '\''));
    default:
      return fmt::format("{} = {}{}", column, enclosed(cell.text, '\''), collated ? " COLLATE BINARY" : "");
  }
}

void append_statements(std::string& out, const TableDeletions& deletions) {
  const std::string table = enclosed(deletions.table, '"');
  // SQLite takes an unknown name in quotes for a string, and deletes nothing; a qualified one is an error.
  std::vector<std::string> columns;
  columns.reserve(deletions.columns.size());
  for (const SourceColumn& column : deletions.columns)
    columns.push_back(table + '.' + enclosed(column.name, '"'));
  out += fmt::format("-- {}, read from {}\n", escape_terminal(deletions.relation),
                     escape_terminal(deletions.source));
  for (const std::vector<SourceCell>& row : deletions.rows) {
    out += "DELETE FROM " + table;
    for (std::size_t i = 0; i < row.size(); ++i) {
      out += i == 0 ? " WHERE " : " AND ";
      out += condition(columns[i], deletions.columns[i].collated, row[i]);
    }
    out += ";\n";
  }
}

}  // namespace

SqlScript deletions_sql(const Database& database, const std::vector<RelationDeletions>& deletions,
                        const Control& control) {
  SourceDeletions spelled = spell_deletions(database, deletions, control);
  SqlScript script{"BEGIN;\n", std::move(spelled.notices)};
  for (const TableDeletions& table : spelled.tables) {
    append_statements(script.text, table);
    if (!table.is_view) continue;
    script.notices.push_back(
        {Severity::Warning,
         "view-source",
         fmt::format("{} is a view, and SQLite deletes from one only through an INSTEAD OF trigger",
                     table.table),
         {.path = table.source}});
  }
  script.text += "COMMIT;\n";
  return script;
}

}  // namespace delprop
