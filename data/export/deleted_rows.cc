#include "data/export/deleted_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/delimited/reader.h"
#include "data/delimited/visit_rows.h"
#include "data/sqlite/table.h"

namespace delprop::data {
namespace {

/// How deleting rows from the source of `link` reaches `other`; empty if it does not.
std::string overlap(const Link& link, const Link& other) {
  if (link.shares_source_with(other)) {
    if (link.relation != other.relation)
      return fmt::format("{} and {} both read {}", link.relation_name, other.relation_name, link.source);
    // Equal readings give each tuple the same rows.
    if (link.layout == other.layout && link.fields == other.fields) return "";
    return fmt::format("{} reads {} in two ways", link.relation_name, link.source);
  }
  if (!link.stamp.is_same_file(other.stamp) || (!link.is_view && !other.is_view)) return "";
  const Link& view = other.is_view ? other : link;
  return fmt::format("the view {} may share rows with {} in {}", quote_value(view.sqlite_table()),
                     quote_value((other.is_view ? link : other).sqlite_table()), link.source);
}

void warn_if_shared(const DeletedRows& deleted, const std::vector<DeletedRows>& all,
                    std::vector<Notice>& notices) {
  const Link& link = *deleted.link;
  const auto is_said = [&](const Notice& notice) { return notice.place.path == link.source; };
  if (deleted.lines.empty() || std::ranges::any_of(notices, is_said)) return;
  for (const DeletedRows& other : all) {
    const std::string cause = overlap(link, *other.link);
    if (cause.empty()) continue;
    notices.push_back({Severity::Warning,
                       "shared-source",
                       cause + ", so deleting rows from it may remove more answers than reported",
                       {.path = link.source}});
    return;
  }
}

std::string table_name(const Link& link) {
  if (link.options.is_sqlite || link.options.table) return link.sqlite_table();
  std::filesystem::path name = link.file.filename();
  if (name.extension() == ".gz") name = name.stem();
  return name.stem();
}

/// Files of one relation that were given one `name` are the parts of one table.
bool are_parts_of_one_table(const Link& link, const Link& other) {
  const auto is_named_file = [](const Link& part) { return !part.options.is_sqlite && part.options.table; };
  return link.relation == other.relation && is_named_file(link) && is_named_file(other);
}

/// The header's name; else the declared one, if the relation takes the file's columns as they come.
std::string column_name(const Link& link, std::size_t field) {
  const std::size_t cell = link.fields[field].cell;
  const auto& header = link.layout.header;
  if (cell < header.size() && !header[cell].empty()) return header[cell];
  const std::string& declared = link.columns[field].name;
  return !link.options.columns && !declared.empty() ? declared : fmt::format("column{}", cell);
}

void spell_table_rows(const DeletedRows& deleted, TableDeletions& result, const Control& control) {
  const Link& link = *deleted.link;
  SqliteTable table(link.file, link.source, link.sqlite_table(), control);
  for (SourceColumn& column : result.columns) column.collated = table.is_collated(column.name);
  auto wanted = deleted.lines.begin();
  for (std::uint64_t row = 1; wanted != deleted.lines.end() && table.next(); ++row) {
    if (row != *wanted) continue;
    ++wanted;
    auto& cells = result.rows.emplace_back();
    for (const Field& field : link.fields) cells.push_back(table.cell(field.cell));
  }
}

void spell_file_rows(const DeletedRows& deleted, TableDeletions& result, const Control& control) {
  const Link& link = *deleted.link;
  const std::size_t needed = cells_needed(link.fields);
  RowSplitter trimmer(link.layout.dialect, needed);
  const auto add_row = [&](std::span<const std::string_view> cells) {
    auto& row = result.rows.emplace_back();
    for (const Field& field : link.fields) {
      const std::string_view cell = cells[field.cell];
      const bool may_be_null = cell.empty() || cell == field.null;
      row.push_back({may_be_null ? SourceCell::Kind::TextOrNull : SourceCell::Kind::Text, std::string(cell)});
    }
  };
  // Some imports keep the blanks around a cell and some do not, so both spellings are given.
  const auto on_row = [&](const DataRows& rows) {
    add_row(rows.cells());
    trimmer.split(rows.row(), true);
    if (!std::ranges::equal(trimmer.cells(), rows.cells())) add_row(trimmer.cells());
  };
  visit_rows(
      InputFile(link.file, link.source), link.layout, needed, deleted.lines, on_row, [](std::string_view) {},
      control);
}

}  // namespace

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
                                   quote_value(table_name(link)), link.source, other.source,
                                   link.options.is_sqlite && other.options.is_sqlite
                                       ? "run each part only on the database that its comment names"
                                       : "set `name` in the .input of a file to name its table"),
                       {.path = link.source}});
  }
}

void require_fresh(const Database& database) {
  if (database.is_stale()) throw Fault("a data file has changed since it was read; solve again");
}

std::vector<DeletedRows> find_deleted_rows(const Database& database,
                                           const std::vector<RelationDeletions>& deletions,
                                           std::vector<Notice>& notices) {
  require_fresh(database);
  const auto& links = database.provenance().links;
  std::vector<std::vector<std::uint64_t>> lines(links.size());
  for (const RelationDeletions& relation : deletions) {
    const TupleRows found = database.rows_of(relation.relation, relation.tuples);
    for (const SourceRow& row : found.rows) lines[row.input].push_back(row.row);
  }
  std::vector<DeletedRows> deleted;
  for (std::size_t input = 0; input < links.size(); ++input) {
    std::ranges::sort(lines[input]);
    if (links[input]) {
      deleted.push_back({&*links[input], std::move(lines[input])});
    } else if (!lines[input].empty()) {
      const InputSummary& facts = database.inputs()[input];
      notices.push_back(
          {Severity::Warning,
           "inline-facts",
           fmt::format("the export leaves out {} of {} to delete from the query file, starting here",
                       counted(lines[input].size(), "inline fact"), facts.relation),
           {facts.source, lines[input][0]}});
    }
  }
  for (const DeletedRows& rows : deleted) warn_if_shared(rows, deleted, notices);
  return deleted;
}

TableDeletions spell_rows(const DeletedRows& deleted, const Control& control) {
  const Link& link = *deleted.link;
  TableDeletions result{.relation = link.relation_name,
                        .source = link.source,
                        .table = table_name(link),
                        .is_view = link.is_view};
  for (std::size_t field = 0; field < link.fields.size(); ++field)
    result.columns.push_back({column_name(link, field)});
  (link.options.is_sqlite ? spell_table_rows : spell_file_rows)(deleted, result, control);
  std::ranges::sort(result.rows);
  result.rows.erase(std::unique(result.rows.begin(), result.rows.end()), result.rows.end());
  return result;
}

}  // namespace delprop::data
