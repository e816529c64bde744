#pragma once

#include "data/connection.h"

namespace delprop::data {

/// What tells the rows of a table apart: its key and, if that is missing or may be NULL, the engine's row
/// id, or failing that all the cells.
struct RowIdentity {
  explicit RowIdentity(const StoredTable& table);

  /// Returns SQL conditions that together select exactly the rows with these identities, a batch of rows
  /// each.
  std::vector<std::string> conditions(const std::vector<Cells>& rows, const Connection& connection) const;

  std::vector<ColumnSchema> columns;
  std::vector<std::string> sql;  ///< The expression for each of the columns.
  std::size_t key_size = 0;      ///< How many of the columns, from the first, are the key.
  bool is_whole_row = false;     ///< All the table's columns follow the key, as there is no row id.
};

/// Joins conditions with AND or OR, in groups, since SQLite limits the depth of an expression.
std::string join_conditions(std::span<const std::string> conditions, std::string_view word);

}  // namespace delprop::data
