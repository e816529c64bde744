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
  /// What the ON of a join sees, if the columns of its left side start at this place.
  NameScope scope_from(std::size_t left_start) const;

  /// Throws InvalidSql if an earlier item has the same name.
  void add(FromItem range, Span span);
  /// The equalities of a USING or a NATURAL JOIN whose sides' columns start at these places. Each shared
  /// column is then listed once. Throws InvalidSql.
  std::vector<plan::Expr> join_by_names(const Node& join, std::size_t left_start, std::size_t right_start,
                                        Span span);

  /// Where joins are flat, an ON may name later items, so it is bound with the WHERE.
  std::vector<const Node*> deferred_conditions;

 private:
  const Dialect& dialect_;
  NameScope scope_;
};

}  // namespace delprop::sql
