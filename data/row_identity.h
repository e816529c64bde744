#pragma once

#include "data/connection.h"

namespace delprop::data {

/// What tells the rows of a table apart: its key and, if that is missing or may be NULL, the engine's row
/// id, or failing that all the cells.
struct RowIdentity {
  explicit RowIdentity(const StoredTable& table);

  /// Conditions that between them pick just the rows with these identities.
  std::vector<std::string> conditions(const std::vector<Cells>& rows, const Connection& connection) const;

  std::vector<ColumnSchema> columns;
  std::vector<std::string> sql;  ///< The expression for each of the columns.
  std::size_t key_size = 0;      ///< The key's columns come first.
  bool is_whole_row = false;     ///< All the cells follow them.
};

/// Joins conditions with AND or OR, in groups, since SQLite limits the depth of an expression.
std::string join_conditions(std::span<const std::string> conditions, std::string_view word);

}  // namespace delprop::data
