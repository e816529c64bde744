#pragma once

#include <string>
#include <vector>

#include "data/source_cell.h"
#include "data/sqlite/connection.h"
#include "data/store/batch.h"

namespace delprop::data {

/// A cursor over a table or a view, opened read-only. Throws Fault or Stopped.
class SqliteTable {
 public:
  SqliteTable(const std::string& path, const std::string& source, std::string name, const Control& control);

  std::vector<std::string> column_names() const;
  bool is_view() const { return is_view_; }
  /// Whether `=` on the column ignores case or trailing spaces.
  bool is_collated(const std::string& column) const;

  bool next() { return connection_.step(rows_); }
  SourceCell cell(std::size_t column) const;

  SourceColumns read(const std::vector<Field>& fields, Dictionary& dictionary);

 private:
  void find_in_schema();

  const Control& control_;
  SqliteConnection connection_;
  std::string name_;
  bool is_view_ = false;
  SqliteStatement rows_;
};

SourceCell cell_of(sqlite3_value* value);

}  // namespace delprop::data
