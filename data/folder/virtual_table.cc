#include "data/folder/virtual_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

namespace delprop::data {
namespace {

struct VirtualFile : sqlite3_vtab {
  VirtualTables* all = nullptr;
  const TextTable* table = nullptr;
};

struct VirtualCursor : sqlite3_vtab_cursor {
  std::optional<TextCursor> rows;  ///< The file's reader. It is empty after the last row.
  std::string scratch;

  const VirtualFile& owner() const { return *static_cast<VirtualFile*>(pVtab); }
};

VirtualCursor& cursor_of(sqlite3_vtab_cursor* cursor) {
  return *static_cast<VirtualCursor*>(cursor);
}

/// Runs a callback's work, and stores any exception in `all.failure`, since none may pass through SQLite.
template <typename Work>
int guarded(VirtualTables& all, Work work) {
  try {
    return work();
  } catch (...) {
    all.failure = std::current_exception();
    return SQLITE_ERROR;
  }
}

int connect_file(sqlite3* database, void* context, int, const char* const* arguments, sqlite3_vtab** made,
                 char**) {
  auto& all = *static_cast<VirtualTables*>(context);
  return guarded(all, [&] {
    // The module's one argument follows the names of the module, the database and the table.
    const TextTable& table = all.tables.at(std::stoul(arguments[3]));
    std::string columns;
    for (const ColumnSchema& column : sqlite_columns(table))
      columns +=
          fmt::format("{}{} {}", columns.empty() ? "" : ", ", quote_name(column.name), column.declared_type);
    const int status = sqlite3_declare_vtab(database, fmt::format("CREATE TABLE x({})", columns).c_str());
    if (status == SQLITE_OK) *made = new VirtualFile{{}, &all, &table};
    return status;
  });
}

/// Moves the cursor to the next row, or with `restarts`, to the first.
int advance(sqlite3_vtab_cursor* base, bool restarts) {
  VirtualCursor& cursor = cursor_of(base);
  const TextTable& table = *cursor.owner().table;
  return guarded(*cursor.owner().all, [&] {
    if (restarts) cursor.rows.emplace(table.path, table.name, table.layout);
    if (!cursor.rows->next()) cursor.rows.reset();
    if ((restarts || !cursor.rows) && FileStamp::of(table.path) != table.stamp)
      throw Fault(table.name + " changed while it was being read; try again when it is complete",
                  {.path = table.name});
    return SQLITE_OK;
  });
}

int give_cell(sqlite3_vtab_cursor* base, sqlite3_context* result, int column) {
  VirtualCursor& cursor = cursor_of(base);
  const TextTable& table = *cursor.owner().table;
  std::string_view cell = table.value(*cursor.rows, column, cursor.scratch);
  const SqlType type = table.readings[column].type;
  if (type == SqlType::Boolean && !cell.empty()) cell = cell == "true" ? "1" : "0";
  const auto number = read_sql_number(type == SqlType::Text ? "" : cell);
  if (const auto* whole = std::get_if<std::int64_t>(&number); whole != nullptr && type != SqlType::Real) {
    sqlite3_result_int64(result, *whole);
  } else if (!std::holds_alternative<std::monostate>(number)) {
    sqlite3_result_double(result, whole != nullptr ? static_cast<double>(*whole) : std::get<double>(number));
  } else if (!cell.empty()) {
    sqlite3_result_text(result, cell.data(), static_cast<int>(cell.size()), SQLITE_TRANSIENT);
  }
  return SQLITE_OK;
}

sqlite3_module make_module() {
  sqlite3_module module{};
  module.xCreate = module.xConnect = connect_file;
  module.xDestroy = module.xDisconnect = [](sqlite3_vtab* table) {
    delete static_cast<VirtualFile*>(table);
    return SQLITE_OK;
  };
  module.xBestIndex = [](sqlite3_vtab* table, sqlite3_index_info* plan) {
    const bool by_line = plan->nOrderBy == 1 && plan->aOrderBy[0].iColumn < 0 && plan->aOrderBy[0].desc == 0;
    plan->orderByConsumed = by_line ? 1 : 0;
    // SQLite would take the file for 25 rows, and join it without an index. A scan also opens and parses it,
    // which makes it a poor inner loop however short it is.
    plan->estimatedRows = static_cast<sqlite3_int64>(static_cast<VirtualFile*>(table)->table->rows) + 1;
    plan->estimatedCost = 1e6 + 100 * static_cast<double>(plan->estimatedRows);
    return SQLITE_OK;
  };
  module.xOpen = [](sqlite3_vtab*, sqlite3_vtab_cursor** made) {
    *made = new (std::nothrow) VirtualCursor{};
    return *made == nullptr ? SQLITE_NOMEM : SQLITE_OK;
  };
  module.xClose = [](sqlite3_vtab_cursor* cursor) {
    delete &cursor_of(cursor);
    return SQLITE_OK;
  };
  module.xFilter = [](sqlite3_vtab_cursor* cursor, int, const char*, int, sqlite3_value**) {
    return advance(cursor, true);
  };
  module.xNext = [](sqlite3_vtab_cursor* cursor) { return advance(cursor, false); };
  module.xEof = [](sqlite3_vtab_cursor* cursor) { return cursor_of(cursor).rows ? 0 : 1; };
  module.xColumn = give_cell;
  module.xRowid = [](sqlite3_vtab_cursor* cursor, sqlite3_int64* line) {
    *line = static_cast<sqlite3_int64>(cursor_of(cursor).rows->line());
    return SQLITE_OK;
  };
  return module;
}

}  // namespace

std::vector<ColumnSchema> sqlite_columns(const TextTable& table) {
  std::vector<ColumnSchema> columns;
  for (std::size_t i = 0; i < table.readings.size(); ++i) {
    const ColumnReading& reading = table.readings[i];
    const SqlType type = reading.type == SqlType::Boolean ? SqlType::Integer : reading.type;
    // SQLite leaves a virtual table's values as they are, and applies a column's affinity only to
    // comparisons.
    const char* affinity = type == SqlType::Real                                 ? "REAL"
                           : type == SqlType::Integer || reading.is_numeric_text ? "INTEGER"
                                                                                 : "TEXT";
    columns.push_back({table.spellings[i].column, type, affinity});
  }
  return columns;
}

void declare_virtual_table(sqlite3* database, VirtualTables& all, const std::string& name,
                           const TextTable& table) {
  static const sqlite3_module module = make_module();
  if (!all.has_module) sqlite3_create_module(database, "text_file", &module, &all);
  all.has_module = true;
  if (const int most = sqlite3_limit(database, SQLITE_LIMIT_COLUMN, -1); std::ssize(table.readings) > most) {
    throw BeyondEngine(fmt::format("this file has {} columns, and SQLite takes {}; use --dialect duckdb",
                                   table.readings.size(), most),
                       {.path = table.name});
  }
  const auto place = std::ranges::find(all.tables, &table, [](const TextTable& each) { return &each; });
  assert(place != all.tables.end());
  const std::string sql =
      fmt::format("DROP TABLE IF EXISTS {0}; CREATE VIRTUAL TABLE {0} USING text_file({1})", quote_name(name),
                  place - all.tables.begin());
  if (sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK) return;
  throw Fault(fmt::format("cannot read this file as a table: {}", sqlite3_errmsg(database)),
              {.path = table.name});
}

}  // namespace delprop::data
