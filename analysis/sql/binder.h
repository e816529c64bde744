// Binding: turns an expression's syntax tree into a plan::Expr, with its names resolved and its type
// inferred.
#pragma once

#include <map>

#include "analysis/sql/scope.h"

namespace delprop::sql {

/// The NOT, AND or OR that the BoolExpr `node` applies to its bound operands.
plan::Expr boolean_expr(const Node& node, std::vector<plan::Expr> operands, Span span);

class Binder {
 public:
  /// A name that is no column may be the alias of one of `targets`, the items of a select list.
  Binder(const Statement& statement, const Schema& schema, const NameScope& scope,
         std::vector<const Node*> targets = {})
      : statement_(statement), schema_(schema), scope_(scope), targets_(std::move(targets)) {}

  /// Makes later calls of `bind` replace this aggregate call by `result`, the column that holds its value.
  void add_aggregate(const Node& call, plan::Expr result) { aggregates_[&call] = std::move(result); }

  /// Binds the expression. Throws InvalidSql for a wrong name, and plan::Unsupported for a window function or
  /// a function that returns several rows. Other unsupported parts become expressions of shape Unsupported.
  plan::Expr bind(const Node& expression) const;

 private:
  /// The parts of an expression that are bound by themselves.
  using Operands = std::vector<std::pair<const Node*, plan::Expr>>;

  plan::Expr column(const Node& reference) const;
  plan::Expr quoted_string(const Token& token, Span span) const;
  plan::Expr boolean(const Node& node) const;
  std::optional<plan::Expr> row_equality(const Node& node) const;
  std::optional<plan::Expr> refused(const Node& node) const;
  void find_operands(const Node& node, const plan::Expr::Consumer& outer, Operands& operands) const;
  plan::Expr with_text(const Node& node, plan::Expr::Shape shape, Operands operands) const;

  const Statement& statement_;
  const Schema& schema_;
  const NameScope& scope_;
  std::vector<const Node*> targets_;
  std::map<const Node*, plan::Expr> aggregates_;
};

}  // namespace delprop::sql
