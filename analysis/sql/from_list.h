// The names that a FROM clause brings into scope, item by item.
#pragma once

#include "analysis/sql/scope.h"

namespace delprop::sql {

class FromList {
 public:
  FromList(const Dialect& dialect, const NameScope* outer) : dialect_(dialect), scope_{.outer = outer} {}

  const NameScope& scope() const { return scope_; }
  /// How many columns `*` stands for so far.
  std::size_t width() const { return scope_.columns.size(); }
  /// The scope of a join's ON. `left_start` is the index of the first column of the join's left side.
  NameScope scope_from(std::size_t left_start) const;

  /// Brings the item and its columns into scope. Throws InvalidSql if an earlier item has the same name.
  void add(FromItem range, Span span);
  /// Returns the equalities of a USING or a NATURAL JOIN, and leaves each shared column in scope only once.
  /// The columns of the two sides start at the given indices. Throws InvalidSql.
  std::vector<plan::Expr> join_by_names(const Node& join, std::size_t left_start, std::size_t right_start,
                                        Span span);

  /// The ON conditions to bind with the WHERE. In a dialect with flat joins, an ON may name later items.
  std::vector<const Node*> deferred_conditions;

 private:
  const Dialect& dialect_;
  NameScope scope_;
};

}  // namespace delprop::sql
