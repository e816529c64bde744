#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "base/escape.h"
#include "engine/session.h"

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

std::vector<RelationDeletions> tuples_of(const SolveResult& result) {
  return {result.deletions.begin(), result.deletions.end()};
}

}  // namespace

void Session::prepare_export(SolveResult& result, bool with_script, const Control& control) const {
  if (!with_script) return;
  placing_faults([&] {
    SourceDeletions spelled = spell_deletions(*database_, tuples_of(result), control);
    result.script = "BEGIN;\n";
    for (const TableDeletions& table : spelled.tables) {
      append_statements(result.script, table);
      if (!table.is_view) continue;
      spelled.notices.push_back(
          {Severity::Warning,
           "view-source",
           fmt::format("{} is a view, and SQLite deletes from one only through an INSTEAD OF trigger",
                       table.table),
           {.path = table.source}});
    }
    result.script += "COMMIT;\n";
    add_export_warnings(result, spelled.notices);
  });
}

std::vector<RemainingFile> Session::write_remaining(SolveResult& result, const std::string& folder,
                                                    const Control& control) const {
  Remaining remaining = placing_faults([&] {
    return delprop::write_remaining(*database_, tuples_of(result), folder, control, linked_files(request_));
  });
  add_export_warnings(result, remaining.notices);
  return std::move(remaining.files);
}

void Session::add_export_warnings(SolveResult& result, const std::vector<Notice>& notices) const {
  for (const Notice& notice : notices) {
    if (std::ranges::count(result.export_warnings, notice.message, &Message::text) == 0)
      result.export_warnings.push_back(placed(notice));
  }
}

}  // namespace delprop
