// SQL that picks many given rows of a table at once. A database answers it with one hash join or one index,
// where a condition for each row would cost it a pass over the table for each.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "data/connection.h"

namespace delprop::data {

/// A list of rows as SQL. Each row is given by its keys: the values of expressions that are never NULL for
/// it.
class RowList {
 public:
  /// `sql` has an expression for each of the `columns`, and each row has a cell for each. There must be some
  /// rows.
  RowList(const std::vector<std::string>& sql, const std::vector<ColumnSchema>& columns,
          const std::vector<Cells>& rows, const Connection& connection);

  /// The expressions, over the table's columns. A row of the table is in the list if they all agree.
  const std::vector<std::string>& keys() const { return keys_; }

  /// The names of the list's own columns, one for each key.
  std::vector<std::string> names() const;

  /// A SELECT of the listed rows, with the columns `names()`.
  std::string select() const;

  /// A join condition that holds if a row of the table equals a row of `select()`.
  std::string join_condition() const;

  /// A condition on the table that holds for the rows that are not in the list.
  std::string is_absent() const;

 private:
  const Dialect& dialect_;
  std::vector<std::string> keys_;
  std::set<std::size_t> odd_keys_;  ///< The places of the keys that `=` cannot compare.
  std::vector<std::string> rows_;   ///< The literals of each row, with commas between.
};

/// Returns a SELECT of the table as it would be without the rows whose identities are `gone`. `list` is the
/// select list. If the identity is the whole row, each of `gone` removes one of the rows that equal it.
std::string select_without(const StoredTable& table, const std::string& list, std::vector<Cells> gone,
                           const Connection& connection);

}  // namespace delprop::data
