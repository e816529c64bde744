#include "data/sqlite/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/phrases.h"
#include "data/sqlite/connection.h"

namespace delprop::data {
namespace {

Cell cell_of(sqlite3_value* value) {
  switch (sqlite3_value_type(value)) {
    case SQLITE_NULL:
      return {CellKind::Null};
    case SQLITE_INTEGER:
      return {CellKind::Number, std::to_string(sqlite3_value_int64(value))};
    case SQLITE_FLOAT:
      return {CellKind::Number, fmt::format("{}", sqlite3_value_double(value))};
    case SQLITE_BLOB: {
      const auto* bytes = static_cast<const unsigned char*>(sqlite3_value_blob(value));
      Cell cell{CellKind::Blob};
      for (int i = 0; i < sqlite3_value_bytes(value); ++i) cell.text += fmt::format("{:02x}", bytes[i]);
      return cell;
    }
    default:
      const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
      if (text == nullptr) throw std::bad_alloc();
      return {CellKind::Text, {text, static_cast<std::size_t>(sqlite3_value_bytes(value))}};
  }
}

Cell cell_at(const SqliteStatement& statement, std::size_t column) {
  return cell_of(sqlite3_column_value(statement.get(), static_cast<int>(column)));
}

void is_deleted(sqlite3_context* context, int count, sqlite3_value** values) try {
  Cells row(count);
  std::transform(values, values + count, row.begin(), cell_of);
  sqlite3_result_int(context,
                     static_cast<std::set<Cells>*>(sqlite3_user_data(context))->contains(row) ? 1 : 0);
} catch (const std::bad_alloc&) {
  sqlite3_result_error_nomem(context);
}

class SqliteTable : public Source {
 public:
  SqliteTable(std::filesystem::path file, std::string name, const std::string& table)
      : file_(std::move(file)), name_(std::move(name)), schema_{.name = {table}} {
    const Control control;
    const SqliteConnection database = open(control);
    find_in_schema(database);
    const SqliteStatement rows = select_all(database);
    for (int i = 0; i < sqlite3_column_count(rows.get()); ++i) {
      ColumnSchema& column = schema_.columns.emplace_back(ColumnSchema{sqlite3_column_name(rows.get(), i)});
      const char* collation = nullptr;
      sqlite3_table_column_metadata(database.handle(), nullptr, table.c_str(), column.name.c_str(), nullptr,
                                    &collation, nullptr, nullptr, nullptr);
      if (collation != nullptr && sqlite3_stricmp(collation, "BINARY") != 0) column.collation = collation;
    }
  }

  const TableSchema& schema() const override { return schema_; }
  std::vector<std::filesystem::path> files() const override {
    std::error_code ignored;  // SQLite keeps its log beside the file that a symbolic link leads to.
    return {file_, std::filesystem::canonical(file_, ignored).string() + "-wal"};
  }

  /// A view is a program, which may run for ever before its first row; so only a table's rows are shown.
  std::vector<std::vector<std::string>> first_rows(std::size_t most, const Control& control) override {
    const SqliteConnection database = open(control);
    std::vector<std::vector<std::string>> rows;
    for (const auto all = select_all(database);
         schema_.view.empty() && rows.size() < most && database.step(all);) {
      auto& row = rows.emplace_back();
      for (const Cell& cell : row_of(all)) row.push_back(cell.kind == CellKind::Null ? "NULL" : cell.text);
    }
    return rows;
  }

  SourceColumns scan(const std::vector<Field>& fields, Dictionary& dictionary, std::vector<Notice>&,
                     const Control& control) override {
    control.report({.stage = "reading " + name_});
    const SqliteConnection database = open(control);
    // A stored number is written with a point, whatever the text around it uses.
    std::vector<Field> stored = fields;
    for (Field& field : stored) field.decimal_mark = DecimalMark::Point;
    SourceColumns result;
    result.columns.resize(fields.size());
    Batch batch;
    std::uint64_t row = 1;
    try {
      for (const auto all = select_all(database); database.step(all); ++row) {
        for (std::size_t i = 0; i < fields.size(); ++i) {
          const Cell value = cell_at(all, fields[i].cell);
          if (value.kind == CellKind::Null && !fields[i].is_cost) {
            batch.add_id(kNullValue);
          } else {
            batch.add(value.kind == CellKind::Number ? stored[i] : fields[i], value.text);
          }
        }
        batch.end_rows(row);
        if (batch.is_large()) batch.flush(dictionary, 0, result);
      }
    } catch (const RowFault& fault) {
      throw Fault(fmt::format("in table {}, {}", quote_value(schema_.name[0]), fault.what()), {name_, row});
    }
    batch.flush(dictionary, 0, result);
    return result;
  }

  void find_rows(const RowNumbers& rows, const OnFound& on_found, const Control& control) override {
    const SqliteConnection database = open(control);
    const SqliteStatement all = select_all(database);
    std::size_t place = 0;
    for (std::uint64_t row = 1; place < rows.size() && database.step(all); ++row) {
      if (row != rows[place]) continue;
      Cells cells = row_of(all);
      on_found(place++, cells);
    }
  }

  std::uint64_t copy_without(std::span<const Deletion> deletions, OutputFile& copy,
                             const Control& control) override {
    const SqliteConnection original = open(control);
    const SqliteConnection draft(std::filesystem::absolute(copy.draft_path()), "the copy of " + name_,
                                 SqliteConnection::Access::Write, control);
    sqlite3_backup* backup = sqlite3_backup_init(draft.handle(), "main", original.handle(), "main");
    if (backup == nullptr) draft.fail();
    const int status = sqlite3_backup_step(backup, -1);
    if (sqlite3_backup_finish(backup) != SQLITE_OK || status != SQLITE_DONE) draft.fail();
    draft.execute("PRAGMA journal_mode = OFF");
    draft.execute("PRAGMA secure_delete = ON");
    std::uint64_t removed = 0;
    for (const Deletion& deletion : deletions) removed += delete_rows(draft, deletion, control);
    return removed;
  }

 private:
  SqliteConnection open(const Control& control) const {
    return {file_, name_, SqliteConnection::Access::Read, control};
  }

  /// Rows are known by their place in this scan, so it must not depend on which indexes there are.
  SqliteStatement select_all(const SqliteConnection& database) const {
    return database.prepare("SELECT * FROM " + quote_name(schema_.name) + " NOT INDEXED");
  }

  Cells row_of(const SqliteStatement& all) const {
    Cells cells(schema_.columns.size());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = cell_at(all, i);
    return cells;
  }

  void find_in_schema(const SqliteConnection& database) {
    constexpr int kMostListed = 20;
    const auto schema = database.prepare(
        "SELECT name, iif(type = 'view', sql, '') FROM sqlite_master WHERE type IN ('table', 'view')");
    std::string names;
    for (int count = 0; database.step(schema); ++count) {
      const std::string name = cell_at(schema, 0).text;
      schema_.view = cell_at(schema, 1).text;
      if (sqlite3_stricmp(name.c_str(), schema_.name[0].c_str()) == 0) return;
      if (count < kMostListed) names += (count == 0 ? "" : ", ") + quote_value(name);
    }
    throw Fault(fmt::format("{} has no table or view {}; {}", name_, quote_value(schema_.name[0]),
                            names.empty() ? "it is empty" : "set `name` to one of " + names),
                {.path = name_});
  }

  /// One pass over the table, whatever its key and its indexes.
  std::uint64_t delete_rows(const SqliteConnection& draft, const Deletion& deletion,
                            const Control& control) const {
    const TableSchema& table = deletion.source->schema();
    if (!table.view.empty()) {
      throw Fault(fmt::format("cannot copy {} without rows of the view {}; link its relation to a table",
                              name_, quote_value(table.name[0])));
    }
    std::set<Cells> rows;
    const auto on_found = [&](std::size_t, const Cells& row) {
      Cells taken;
      for (const Field& field : deletion.fields) taken.push_back(row[field.cell]);
      rows.insert(taken);
    };
    deletion.source->find_rows(deletion.rows, on_found, control);
    std::vector<std::string> columns;
    for (const Field& field : deletion.fields) columns.push_back(quote_name(table.columns[field.cell].name));
    sqlite3_create_function(draft.handle(), "is_deleted", -1, SQLITE_UTF8 | SQLITE_DIRECTONLY, &rows,
                            is_deleted, nullptr, nullptr);
    draft.execute(
        fmt::format("DELETE FROM {} WHERE is_deleted({})", quote_name(table.name), comma_list(columns)));
    return sqlite3_changes(draft.handle());
  }

  std::filesystem::path file_;
  std::string name_;
  TableSchema schema_;
};

}  // namespace

std::shared_ptr<Source> open_sqlite_table(const std::filesystem::path& file, const std::string& name,
                                          const std::string& table) {
  return std::make_shared<SqliteTable>(file, name, table);
}

}  // namespace delprop::data
