// Lets SQLite query text files where they lie, through its virtual tables.
#pragma once

#include <sqlite3.h>

#include <deque>
#include <exception>

#include "data/connection.h"
#include "data/delimited/text_table.h"

namespace delprop::data {

/// The state that SQLite's callbacks share. A row's `rowid` is its line.
struct VirtualTables {
  std::deque<TextTable> tables;
  bool has_module = false;
  std::exception_ptr failure;  ///< Why a query has just failed, if a file was to blame.
};

/// The table's columns as a query sees them.
std::vector<ColumnSchema> sqlite_columns(const TextTable& table);

/// Declares `table`, which must be one of `all.tables`, under this name, and replaces any table of that name.
/// `all` must outlive every query. Throws Fault.
void declare_virtual_table(sqlite3* database, VirtualTables& all, const std::string& name,
                           const TextTable& table);

}  // namespace delprop::data
