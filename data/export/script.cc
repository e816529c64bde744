#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/escape.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/export/deleted_rows.h"

namespace delprop {
namespace data {
namespace {

std::string table_name(const Link& link) {
  if (link.is_table() || link.options.table) return link.options.table.value_or(link.relation_name);
  std::filesystem::path name = link.file.filename();
  if (name.extension() == ".gz") name = name.stem();
  return name.stem();
}

/// Files of one relation that were given one `name` are the parts of one table.
bool are_parts_of_one_table(const Link& link, const Link& other) {
  const auto is_named_file = [](const Link& part) { return !part.is_table() && part.options.table; };
  return link.relation == other.relation && is_named_file(link) && is_named_file(other);
}

/// The header's name; else the declared one, if the relation takes the file's columns as they come.
std::string column_name(const Link& link, std::size_t field) {
  const std::size_t cell = link.fields[field].cell;
  const auto& header = link.header;
  if (cell < header.size() && !header[cell].empty()) return header[cell];
  const std::string& declared = link.columns[field].name;
  return !link.options.columns && !declared.empty() ? declared : fmt::format("column{}", cell);
}

void warn_of_equal_table_names(const std::vector<DeletedRows>& deleted, std::vector<Notice>& notices) {
  std::set<std::string> said;
  for (const DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    const Link& link = *rows.link;
    const std::string name = fold_case(table_name(link));
    const auto clash = std::ranges::find_if(deleted, [&](const DeletedRows& other) {
      return !other.link->stamp.is_same_file(link.stamp) && fold_case(table_name(*other.link)) == name &&
             !are_parts_of_one_table(link, *other.link);
    });
    if (clash == deleted.end() || !said.insert(name).second) continue;
    const Link& other = *clash->link;
    notices.push_back({Severity::Warning,
                       "same-table-name",
                       fmt::format("the table {} stands for both {} and {} in the SQL; {}",
                                   quote_value(table_name(link)), link.name, other.name,
                                   link.is_table() && other.is_table()
                                       ? "run each part only on the database that its comment names"
                                       : "set `name` in the .input of a file to name its table"),
                       {.path = link.name}});
  }
}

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
std::string condition(const std::string& column, bool collated, const Cell& cell) {
  switch (cell.kind) {
    case CellKind::Null:
      return column + " IS NULL";
    case CellKind::Number:
      if (cell.text.ends_with("inf"))
        return fmt::format("{} = {}9e999", column, cell.text[0] == '-' ? "-" : "");
      return fmt::format("{} = {}", column, cell.text);
    case CellKind::Blob:
      return fmt::format("{} = X'{}'", column, cell.text);
    case CellKind::TextOrNull:
      return fmt::format("({0} IS NULL OR CAST({0} AS TEXT) = {1})", column, enclosed(cell.text, '\''));
    default:
      return fmt::format("{} = {}{}", column, enclosed(cell.text, '\''), collated ? " COLLATE BINARY" : "");
  }
}

void append_statements(std::string& out, const DeletedRows& deleted, const Control& control) {
  const Link& link = *deleted.link;
  std::set<Cells> rows;
  const auto on_found = [&](std::size_t, const Cells& row) {
    Cells taken;
    for (const Field& field : link.fields) {
      Cell& cell = taken.emplace_back(row[field.cell]);
      if (!link.is_table() && (cell.text.empty() || cell.text == field.null))
        cell.kind = CellKind::TextOrNull;
    }
    rows.insert(std::move(taken));
  };
  link.source->find_rows(deleted.lines, on_found, control);
  const std::string table = enclosed(table_name(link), '"');
  out +=
      fmt::format("-- {}, read from {}\n", escape_terminal(link.relation_name), escape_terminal(link.name));
  for (const Cells& row : rows) {
    out += "DELETE FROM " + table;
    for (std::size_t i = 0; i < row.size(); ++i) {
      // SQLite takes an unknown name in quotes for a string, and deletes nothing; a qualified one is an
      // error.
      const bool collated = !link.source->schema().columns[link.fields[i].cell].collation.empty();
      out += i == 0 ? " WHERE " : " AND ";
      out += condition(table + '.' + enclosed(column_name(link, i), '"'), collated, row[i]);
    }
    out += ";\n";
  }
}

}  // namespace
}  // namespace data

SqlScript deletion_script(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const Control& control) {
  SqlScript script{"BEGIN;\n"};
  const auto deleted = data::find_deleted_rows(database, deletions, script.notices);
  data::warn_of_equal_table_names(deleted, script.notices);
  for (const data::DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    data::append_statements(script.text, rows, control);
    if (rows.link->source->schema().view.empty()) continue;
    script.notices.push_back(
        {Severity::Warning,
         "view-source",
         data::table_name(*rows.link) +
             " is a view, and SQLite deletes from one only through an INSTEAD OF trigger",
         {.path = rows.link->name}});
  }
  data::require_fresh(database);
  script.text += "COMMIT;\n";
  return script;
}

}  // namespace delprop
