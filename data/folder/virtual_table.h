// Lets SQLite query text files where they lie, through its virtual tables.
#pragma once

#include <sqlite3.h>

#include <deque>
#include <exception>

#include "data/delimited/text_table.h"

namespace delprop::data {

/// What SQLite's callbacks can reach. A row's `rowid` is its line.
struct VirtualTables {
  std::deque<TextTable> tables;
  std::exception_ptr failure;  ///< Why a query has just failed, if a file was to blame.
};

/// Makes the last of the tables known under this name. They must outlive every query. Throws Fault.
void add_virtual_table(sqlite3* database, VirtualTables& all, const std::string& name);

}  // namespace delprop::data
