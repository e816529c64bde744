// From an expression's syntax to its Value.
#pragma once

#include "analysis/sql/scope.h"
#include "analysis/sql/typing.h"

namespace delprop::sql {

/// Throws Mistake for a wrong name, and Obstacle for what must not be sent to a database.
class Binder {
 public:
  /// A name that is no column may be that of one of `targets`, the items of a select list.
  Binder(const Statement& statement, const Schema& schema, const Scope& scope,
         std::vector<const Node*> targets = {})
      : statement_(statement), schema_(schema), scope_(scope), targets_(std::move(targets)) {}

  Value bind(const Node& expression) const;
  /// `left = right` and the like.
  Value compare(Value left, Comparator comparator, Value right, Span span) const;

 private:
  Value column(const Node& reference) const;
  /// Returns an Opaque value if there is anything but columns, constants, operators and plain functions.
  std::optional<Value> gather(const Node& node, BoundColumns& columns) const;
  Value term(const Node& node, const BoundColumns& columns) const;
  Value across_tables(const Node& node) const;
  Value operation(const Node& node) const;
  Value arithmetic(const Node& node) const;
  Value choice(const Node& node) const;
  Value choose(Value condition, Value then, Value otherwise) const;

  const Statement& statement_;
  const Schema& schema_;
  const Scope& scope_;
  std::vector<const Node*> targets_;
};

std::optional<Comparator> comparator_named(std::string_view sign);

}  // namespace delprop::sql
