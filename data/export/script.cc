#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "base/escape.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/export/deleted_rows.h"

namespace delprop {
namespace data {
namespace {

std::string table_name(const Link& link) {
  if (link.is_table()) return link.source->schema().name.back();
  if (link.options.table) return *link.options.table;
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
std::string column_name(const Link& link, std::size_t cell) {
  if (cell < link.header.size() && !link.header[cell].empty()) return link.header[cell];
  const bool is_declared = !link.options.columns && cell < link.columns.size() &&
                           !link.columns[cell].name.empty() && link.fields[cell].cell == cell;
  return is_declared ? link.columns[cell].name : fmt::format("column{}", cell);
}

void warn_of_equal_table_names(const std::vector<DeletedRows>& deleted, std::vector<Notice>& notices) {
  std::set<std::string> said;
  for (const DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    const Link& link = *rows.link;
    const std::string name = fold_case(table_name(link));
    const auto clash = std::ranges::find_if(deleted, [&](const DeletedRows& other) {
      return other.link->name != link.name && !other.link->stamp.is_same_file(link.stamp) &&
             fold_case(table_name(*other.link)) == name && !are_parts_of_one_table(link, *other.link);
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

/// A condition on the cells at these places. A file's are given as text, which a database converts to the
/// type of the column.
std::string cells_condition(const Link& link, const std::vector<std::size_t>& places, const Cells& row) {
  std::vector<std::string> tests;
  for (const std::size_t place : places) {
    const Cell& cell = row[place];
    // SQLite takes an unknown name in quotes for a string, and deletes nothing; a qualified one is an error.
    const std::string column = quote_name(TableName{table_name(link), column_name(link, place)});
    if (const TableSource* table = link.source->table()) {
      tests.push_back(table->connection()->equals(column, cell, table->schema().columns[place]));
    } else if (cell.text.empty() || cell.text == link.options.null) {
      tests.push_back(
          fmt::format("({0} IS NULL OR CAST({0} AS TEXT) = {1})", column, standard_literal(cell)));
    } else {
      tests.push_back(column + " = " + standard_literal(cell));
    }
  }
  return tests.empty() ? "1 = 1" : join_conditions(tests, "AND");
}

/// The statements that delete the rows of one input.
class Statements {
 public:
  Statements(const Link& link, std::string& out, const Control& control)
      : link_(link),
        table_(link.source->table()),
        out_(out),
        control_(control),
        name_(table_ != nullptr ? quote_name(table_->schema().name) : quote_name(table_name(link))) {
    for (const ScanField& field : link.fields) {
      if (field.sql.empty() && std::ranges::count(taken_, field.cell) == 0) taken_.push_back(field.cell);
    }
  }

  void write(const RowNumbers& rows) {
    out_ += fmt::format("-- {}, read from {}\n", escape_terminal(link_.relation_name),
                        escape_terminal(link_.name));
    const RowNumbers rest = table_ != nullptr ? by_key(rows) : rows;
    if (rest.empty()) return;
    if (!link_.has_row_id && link_.table.empty()) return by_taken_cells(rest);
    const bool has_id =
        table_ != nullptr && table_->schema().deletes_by_row_id && !table_->schema().row_id.empty();
    has_id ? by_row_id(rest) : by_all_cells(rest);
  }

 private:
  struct EqualRows {
    std::set<std::string> conditions;  ///< One for each way to spell them.
    std::uint64_t deleted = 0;
    std::uint64_t stored = 0;
  };

  void add(const std::string& condition) {
    out_ += fmt::format("DELETE FROM {} WHERE {};\n", name_, condition);
  }

  /// Returns the rows that have no key, or a NULL in it.
  RowNumbers by_key(const RowNumbers& rows) {
    const RowIdentity& identity = table_->identity();
    if (identity.key_size == 0) return rows;
    const Connection& connection = *table_->connection();
    const auto column = [&](std::size_t i) { return quote_name(table_name(link_)) + "." + identity.sql[i]; };
    RowNumbers rest;
    std::vector<std::string> values;
    const std::vector<Cells> identities = table_->identities(rows);
    for (std::size_t place = 0; place < rows.size(); ++place) {
      const auto key = std::span(identities[place]).first(identity.key_size);
      if (std::ranges::count(key, CellKind::Null, &Cell::kind) > 0) {
        rest.push_back(rows[place]);
      } else if (key.size() == 1) {
        values.push_back(connection.literal(key[0], identity.columns[0]));
      } else {
        std::vector<std::string> tests;
        tests.reserve(key.size());
        for (std::size_t i = 0; i < key.size(); ++i)
          tests.push_back(column(i) + " = " + connection.literal(key[i], identity.columns[i]));
        add(join_conditions(tests, "AND"));
      }
    }
    // One statement, so that rows which refer to each other go together.
    if (!values.empty()) add(fmt::format("{} IN (\n  {})", column(0), fmt::join(values, ",\n  ")));
    return rest;
  }

  /// Rows that are equal in these are one tuple, and all go.
  void by_taken_cells(const RowNumbers& rows) {
    std::set<std::string> conditions;
    const auto on_found = [&](std::size_t, const Cells& row) {
      conditions.insert(cells_condition(link_, taken_, row));
    };
    link_.source->find_rows(rows, on_found, control_);
    for (const std::string& condition : conditions) add(condition);
  }

  /// The cells guard against a table whose rows have been numbered again.
  void by_row_id(const RowNumbers& rows) {
    const RowIdentity& identity = table_->identity();
    const std::vector<Cells> identities = table_->identities(rows);
    std::vector<std::vector<std::string>> tests(rows.size());
    const auto on_found = [&](std::size_t place, const Cells& row) {
      for (std::size_t i = identity.key_size; i < identity.sql.size(); ++i) {
        tests[place].push_back(
            table_->connection()->equals(identity.sql[i], identities[place][i], identity.columns[i]));
      }
      if (!taken_.empty()) tests[place].push_back(cells_condition(link_, taken_, row));
    };
    link_.source->find_rows(rows, on_found, control_);
    for (const auto& row : tests) add(join_conditions(row, "AND"));
  }

  void by_all_cells(const RowNumbers& rows) {
    std::vector<std::size_t> all(link_.width());
    std::iota(all.begin(), all.end(), 0);
    std::map<Cells, EqualRows> groups;
    std::vector<EqualRows*> group_of(rows.size());
    const auto on_found = [&](std::size_t place, const Cells& row) {
      if (group_of[place] == nullptr) ++(group_of[place] = &groups[row])->deleted;
      group_of[place]->conditions.insert(cells_condition(link_, all, row));
    };
    link_.source->find_rows(rows, on_found, control_);
    const auto count = [&](std::span<const CellView> row) {
      if (const auto group = groups.find(copy_of(row)); group != groups.end()) ++group->second.stored;
      return true;
    };
    const std::string ids = table_ != nullptr ? comma_list(table_->schema().script_row_id) : "rowid";
    const bool always_limits = table_ != nullptr && !ids.empty();
    if (!always_limits) link_.source->visit_all(count, control_);
    for (const auto& [cells, group] : groups) {
      const std::string condition = fmt::to_string(fmt::join(group.conditions, " OR "));
      if (!always_limits && group.stored <= group.deleted) {
        add(condition);
        continue;
      }
      if (ids.empty()) {
        throw Fault(
            fmt::format("only {} of {} equal rows of {} must go, but nothing tells them apart in {}; add a "
                        "column that does",
                        group.deleted, group.stored, name_, link_.name));
      }
      if (table_ == nullptr) out_ += "-- Equal rows stay. For PostgreSQL, write ctid in place of rowid.\n";
      add(fmt::format("({0}) IN (SELECT {0} FROM {1} WHERE {2} LIMIT {3})", ids, name_, condition,
                      group.deleted));
    }
  }

  const Link& link_;
  const TableSource* table_;
  std::string& out_;
  const Control& control_;
  std::string name_;
  std::vector<std::size_t> taken_;
};

}  // namespace
}  // namespace data

SqlScript deletion_script(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const Control& control) {
  SqlScript script;
  bool is_transaction = true;
  const auto deleted = data::find_deleted_rows(database, deletions, script.notices, control);
  data::warn_of_equal_table_names(deleted, script.notices);
  for (const data::DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    data::Statements(*rows.link, script.text, control).write(rows.lines);
    const data::TableSource* table = rows.link->source->table();
    if (table != nullptr && !table->connection()->dialect().has_transactions) is_transaction = false;
    if (rows.link->source->schema().view.empty()) continue;
    script.notices.push_back(
        {Severity::Warning,
         "view-source",
         data::table_name(*rows.link) +
             " is a view, and the script may need an INSTEAD OF trigger to delete from it",
         {.path = rows.link->name}});
  }
  data::require_fresh(database);
  if (is_transaction) script.text = "BEGIN;\n" + script.text + "COMMIT;\n";
  return script;
}

}  // namespace delprop
