// A row is named by its key, else by a row id that lasts, else by its cells. A few rows get a statement each,
// which is easy to read. More are listed, and one statement joins the list to the table.
#include "data/export/statements.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <set>

#include "base/phrases.h"
#include "data/row_list.h"

namespace delprop::data {
namespace {

constexpr std::size_t kMostSingleStatements = 50;
/// An INSERT has at most this many rows, since an engine holds a whole statement in memory as a tree.
constexpr std::size_t kRowsPerInsert = 1'000;

/// Rows that are equal in the cells which a statement tests.
struct EqualRows {
  std::set<Cells> spellings;   ///< The cells as written and as trimmed, since an import may do either.
  std::vector<Cells> deleted;  ///< The cells of each row to delete, as they are written.
  std::uint64_t stored = 0;    ///< How many such rows the source holds, or 0 if they were not counted.

  bool leaves_some() const { return stored > deleted.size(); }
};

/// A list of rows as SQL. `setup` and `cleanup` are whole statements.
struct ListedRows {
  std::vector<std::string> keys;   ///< Expressions over the table's columns.
  std::vector<std::string> names;  ///< The columns of `select`, one for each key.
  std::string select;
  std::string setup;
  std::string cleanup;
};

class StatementWriter {
 public:
  StatementWriter(const Link& link, const Control& control)
      : link_(link),
        file_(link.is_table() ? link.source->as_written() : link.source),
        table_(file_ ? nullptr : link.source->table()),
        control_(control),
        name_(table_ != nullptr ? quote_name(table_->schema().name) : quote_name(table_name(link))) {
    for (const ScanField& field : link.fields) {
      if (field.sql.empty() && std::ranges::count(taken_, field.cell) == 0) taken_.push_back(field.cell);
    }
  }

  std::string write(const RowNumbers& rows) {
    const RowNumbers rest = table_ != nullptr ? by_key(rows) : rows;
    const bool rows_are_tuples = link_.has_row_id || !link_.table.empty();
    if (rest.empty()) return std::move(out_);
    if (rows_are_tuples && table_ != nullptr && table_->schema().deletes_by_row_id &&
        !table_->schema().row_id.empty()) {
      by_row_id(rest);
    } else {
      by_cells(rest, rows_are_tuples, rows_are_tuples ? named_cells() : taken_);
    }
    return std::move(out_);
  }

 private:
  void add(const std::string& condition) {
    out_ += fmt::format("DELETE FROM {} WHERE {};\n", name_, condition);
  }

  /// A column's name in the script: that in the header, else the declared one if the relation takes the
  /// file's columns in order.
  std::string column_name(std::size_t cell) const {
    if (file_ && link_.is_table()) {
      const std::vector<ColumnSchema>& written = file_->schema().columns;
      const std::string& name = written[cell].name;
      if (!name.empty() && std::ranges::count(written, name, &ColumnSchema::name) == 1) return name;
    }
    if (cell < link_.header.size() && !link_.header[cell].empty()) return link_.header[cell];
    const bool is_declared = !link_.options.columns && cell < link_.columns.size() &&
                             !link_.columns[cell].name.empty() && link_.fields[cell].cell == cell;
    return is_declared ? link_.columns[cell].name : fmt::format("column{}", cell);
  }

  std::vector<std::size_t> all_cells() const {
    std::vector<std::size_t> places(link_.width());
    std::iota(places.begin(), places.end(), 0);
    return places;
  }

  /// All the cells but those for which a file's header has no name of their own. Each importer makes up
  /// another.
  std::vector<std::size_t> named_cells() const {
    std::vector<std::size_t> places = all_cells();
    if (!file_) return places;
    const std::vector<ColumnSchema>& header = file_->schema().columns;
    std::erase_if(places, [&](std::size_t cell) {
      return cell >= header.size() || header[cell].name.empty() ||
             std::ranges::count(header, header[cell].name, &ColumnSchema::name) > 1;
    });
    return places.empty() ? all_cells() : places;
  }

  /// The column's name, qualified by its table. SQLite would take an unknown bare name in quotes for a
  /// string, and delete nothing, whereas an unknown qualified name is an error.
  std::string column_sql(std::size_t cell) const {
    return quote_name(TableName{table_name(link_), column_name(cell)});
  }

  /// Whether an import may have turned this cell of a file into NULL.
  bool may_be_null(const Cell& cell) const {
    return cell.text.empty() || cell.text == link_.options.null || is_missing_mark(cell.text);
  }

  /// A condition that the columns at `places` hold these cells. A file's cells are written as text, which a
  /// database converts to the type of the column.
  std::string condition(const std::vector<std::size_t>& places, const Cells& cells) const {
    std::vector<std::string> tests;
    for (std::size_t i = 0; i < places.size(); ++i) {
      const std::string column = column_sql(places[i]);
      if (table_ != nullptr) {
        tests.push_back(table_->connection()->equals(column, cells[i], table_->schema().columns[places[i]]));
      } else if (may_be_null(cells[i])) {
        tests.push_back(
            fmt::format("({0} IS NULL OR CAST({0} AS TEXT) = {1})", column, standard_literal(cells[i])));
      } else {
        tests.push_back(column + " = " + standard_literal(cells[i]));
      }
    }
    return tests.empty() ? "1 = 1" : join_conditions(tests, "AND");
  }

  static Cells cells_at(const std::vector<std::size_t>& places, const Cells& row) {
    Cells cells;
    cells.reserve(places.size());
    for (const std::size_t place : places) cells.push_back(row[place]);
    return cells;
  }

  /// Gives a file's numbers one spelling. An import into a numeric column makes 1.5 and 1.50 equal, so a
  /// statement for one would delete both.
  Cells as_imported(Cells cells) const {
    for (Cell& cell : cells) {
      if (std::string number; table_ == nullptr && read_plain_number(cell.text, number))
        cell.text = std::move(number);
    }
    return cells;
  }

  /// Whether this many statements should be replaced by one that joins a list of rows to the table.
  bool should_list(std::size_t statements) const {
    return statements > kMostSingleStatements &&
           (table_ == nullptr || table_->connection()->dialect().deletes_by_subquery);
  }

  /// Deletes rows by their key. Returns the rows that remain to delete, as they have no key or a NULL in it.
  RowNumbers by_key(const RowNumbers& rows) {
    const RowIdentity& identity = table_->identity();
    if (identity.key_size == 0) return rows;
    const std::vector<std::uint32_t>& key = table_->schema().keys.front();
    const std::vector<std::size_t> places(key.begin(), key.end());
    RowNumbers rest;
    std::vector<Cells> keys;
    std::vector<Cells> identities = table_->identities(rows);
    for (std::size_t place = 0; place < rows.size(); ++place) {
      identities[place].resize(key.size());
      const bool has_null = std::ranges::count(identities[place], CellKind::Null, &Cell::kind) > 0;
      if (has_null) {
        rest.push_back(rows[place]);
      } else {
        keys.push_back(std::move(identities[place]));
      }
    }
    if (key.size() == 1 && !keys.empty()) {
      // One statement, so that rows which refer to each other go together.
      std::vector<std::string> values;
      values.reserve(keys.size());
      for (const Cells& each : keys)
        values.push_back(table_->connection()->literal(each[0], identity.columns[0]));
      add(fmt::format("{} IN (\n  {})", column_sql(key[0]), fmt::join(values, ",\n  ")));
    } else if (should_list(keys.size())) {
      delete_all(list_of(places, keys));
    } else {
      for (const Cells& each : keys) add(condition(places, each));
    }
    return rest;
  }

  /// Deletes rows by their row id. Each statement tests the cells too, in case the rows have been renumbered.
  void by_row_id(const RowNumbers& rows) {
    const RowIdentity& identity = table_->identity();
    const std::vector<Cells> identities = table_->identities(rows);
    std::vector<std::vector<std::string>> tests(rows.size());
    const auto on_found = [&](std::size_t place, const Cells& row) {
      for (std::size_t i = identity.key_size; i < identity.sql.size(); ++i)
        tests[place].push_back(
            table_->connection()->equals(identity.sql[i], identities[place][i], identity.columns[i]));
      if (!taken_.empty()) tests[place].push_back(condition(taken_, cells_at(taken_, row)));
    };
    link_.source->find_rows(rows, on_found, control_);
    for (const auto& row : tests) add(join_conditions(row, "AND"));
  }

  /// Deletes rows by their cells at `places`. If each row is a tuple, only some of several equal rows may
  /// have to go, and then all the cells are tested. Otherwise equal rows are one tuple, and all go.
  void by_cells(const RowNumbers& rows, bool rows_are_tuples, const std::vector<std::size_t>& places) {
    Source& source = file_ ? *file_ : *link_.source;
    std::map<Cells, EqualRows> groups;
    std::vector<EqualRows*> group_of(rows.size());
    const auto on_found = [&](std::size_t place, const Cells& row) {
      const Cells cells = cells_at(places, row);
      EqualRows*& group = group_of[place];
      if (group == nullptr) {  // A file's row may come twice, in two spellings.
        group = &groups[as_imported(cells)];
        group->deleted.emplace_back();
      }
      group->spellings.insert(cells);
      group->deleted.back() = cells;
    };
    source.find_rows(rows, on_found, control_);
    const auto count = [&](std::span<const CellView> row) {
      if (const auto group = groups.find(as_imported(cells_at(places, copy_of(row)))); group != groups.end())
        ++group->second.stored;
      return true;
    };
    // Where a table has row ids, limiting each statement is cheaper than reading all of it to count equal
    // rows.
    const bool always_limits =
        rows_are_tuples && table_ != nullptr && !table_->schema().script_row_id.empty();
    if (rows_are_tuples && !always_limits) source.visit_all(count, control_);
    std::vector<const EqualRows*> whole;
    std::vector<const EqualRows*> partial;
    for (const auto& [cells, group] : groups)
      (always_limits || group.leaves_some() ? partial : whole).push_back(&group);
    if (!partial.empty() && places.size() < link_.width()) return by_cells(rows, true, all_cells());
    delete_groups(places, whole, {});
    if (!partial.empty()) delete_groups(places, partial, row_ids(*partial.front()));
  }

  /// Returns the row id that tells equal rows apart in a script. If there is none, throws a Fault about
  /// `example`.
  std::vector<std::string> row_ids(const EqualRows& example) {
    if (table_ == nullptr) {
      out_ += "-- Equal rows stay. For PostgreSQL, write ctid in place of rowid.\n";
      return {"rowid"};
    }
    if (!table_->schema().script_row_id.empty()) return table_->schema().script_row_id;
    throw Fault(fmt::format(
        "only {} of {} equal rows of {} must go, but nothing tells them apart in {}; add a column that does",
        example.deleted.size(), example.stored, name_, link_.name));
  }

  /// Deletes all the rows of each group, or if row `ids` are given, only as many as its `deleted` has.
  void delete_groups(const std::vector<std::size_t>& places, const std::vector<const EqualRows*>& groups,
                     const std::vector<std::string>& ids) {
    std::vector<Cells> listed;
    for (const EqualRows* group : groups) {
      if (should_list(groups.size()) && !places.empty()) {
        if (ids.empty()) {
          listed.insert(listed.end(), group->spellings.begin(), group->spellings.end());
        } else {
          listed.insert(listed.end(), group->deleted.begin(), group->deleted.end());
        }
        continue;
      }
      std::vector<std::string> spellings;
      spellings.reserve(group->spellings.size());
      for (const Cells& cells : group->spellings) spellings.push_back(condition(places, cells));
      add(ids.empty() ? joined(spellings, " OR ")
                      : fmt::format("({0}) IN (SELECT {0} FROM {1} WHERE {2} LIMIT {3})", comma_list(ids),
                                    name_, joined(spellings, " OR "), group->deleted.size()));
    }
    if (listed.empty()) return;
    if (ids.empty()) return delete_all(list_of(places, listed));
    delete_one_each(list_of(places, listed), ids);
  }

  ListedRows list_of(const std::vector<std::size_t>& places, const std::vector<Cells>& rows) const {
    if (table_ == nullptr) return list_in_temporary_table(places, rows);
    std::vector<std::string> sql;
    std::vector<ColumnSchema> columns;
    for (const std::size_t place : places) {
      sql.push_back(column_sql(place));
      columns.push_back(table_->schema().columns[place]);
    }
    const RowList list(sql, columns, rows, *table_->connection());
    return {list.keys(), list.names(), list.select()};
  }

  /// Lists a file's rows in a temporary table. The column types of the imported table are not known, so the
  /// cells are inserted into an empty copy of it, which converts them.
  ListedRows list_in_temporary_table(const std::vector<std::size_t>& places,
                                     const std::vector<Cells>& rows) const {
    ListedRows list{.cleanup = "DROP TABLE delprop_listed;\n"};
    std::vector<std::string> copied;
    std::vector<std::string> read;
    std::vector<std::string> values(rows.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      // A column of numbers would refuse the cell that stands for NULL, so it is inserted as NULL.
      const auto gap = std::ranges::find_if(rows, [&](const Cells& row) { return may_be_null(row[i]); });
      for (std::size_t row = 0; row < rows.size(); ++row) {
        if (i > 0) values[row] += ", ";
        values[row] +=
            gap != rows.end() && rows[row][i] == (*gap)[i] ? "NULL" : standard_literal(rows[row][i]);
      }
      const auto key = [&](const std::string& sql) {
        return gap == rows.end()
                   ? sql
                   : fmt::format("COALESCE(CAST({} AS TEXT), {})", sql, standard_literal((*gap)[i]));
      };
      const std::string& name = list.names.emplace_back(fmt::format("delprop_k{}", i + 1));
      list.keys.push_back(key(column_sql(places[i])));
      copied.push_back(column_sql(places[i]) + " AS " + name);
      read.push_back(key(name) + " AS " + name);
    }
    list.select = fmt::format("SELECT {} FROM delprop_listed", comma_list(read));
    list.setup = fmt::format("CREATE TEMPORARY TABLE delprop_listed AS SELECT {} FROM {} WHERE 1 = 0;\n",
                             comma_list(copied), name_);
    for (std::size_t first = 0; first < values.size(); first += kRowsPerInsert) {
      const auto some = std::span(values).subspan(first, std::min(kRowsPerInsert, values.size() - first));
      list.setup += fmt::format("INSERT INTO delprop_listed VALUES\n  ({});\n", fmt::join(some, "),\n  ("));
    }
    return list;
  }

  void delete_all(const ListedRows& list) {
    out_ += list.setup;
    add(fmt::format("({}) IN ({})", comma_list(list.keys), list.select));
    out_ += list.cleanup;
  }

  /// Deletes one row of the table for each listed row. Equal rows are numbered, in the table and in the list,
  /// and matched by those numbers.
  void delete_one_each(const ListedRows& list, const std::vector<std::string>& ids) {
    std::vector<std::string> items;
    std::vector<std::string> id_names;
    for (const std::string& id : ids) {
      id_names.push_back(fmt::format("delprop_id{}", id_names.size()));
      items.push_back(id + " AS " + id_names.back());
    }
    for (std::size_t i = 0; i < list.keys.size(); ++i) items.push_back(list.keys[i] + " AS " + list.names[i]);
    out_ += list.setup;
    add(fmt::format(
        "({0}) IN (\n  SELECT {1} FROM (SELECT {2}, row_number() OVER (PARTITION BY {3}) AS delprop_n FROM "
        "{4}) numbered\n"
        "  WHERE ({5}, delprop_n) IN (SELECT *, row_number() OVER (PARTITION BY {5}) FROM ({6}) gone))",
        comma_list(ids), comma_list(id_names), comma_list(items), comma_list(list.keys), name_,
        comma_list(list.names), list.select));
    out_ += list.cleanup;
  }

  const Link& link_;
  std::shared_ptr<Source> file_;  ///< The text file with its cells as written, or null for a table.
  const TableSource* table_;      ///< Null for a text file.
  const Control& control_;
  std::string name_;
  std::vector<std::size_t> taken_;  ///< The cells that the relation takes.
  std::string out_;
};

}  // namespace

std::string table_name(const Link& link) {
  if (link.is_table()) return link.source->schema().name.back();
  if (link.options.table) return *link.options.table;
  std::filesystem::path name = link.file.filename();
  if (name.extension() == ".gz") name = name.stem();
  return name.stem();
}

std::string delete_statements(const Link& link, const RowNumbers& rows, const Control& control) {
  assert(std::ranges::is_sorted(rows));
  return StatementWriter(link, control).write(rows);
}

}  // namespace delprop::data
