// The form of a query between its syntax and Query: views and `;` are unfolded, but equalities are not yet
// substituted and types not yet inferred.
#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// A view that was unfolded, kept for the types that its declaration gives its arguments.
struct ViewUse {
  const Definition* view = nullptr;
  std::vector<Term> terms;
};

struct DraftRule {
  Rule rule;  ///< Among its variables, those that the user named in this rule come first.
  std::vector<ViewUse> views;
  bool is_branch = false;  ///< The written rule unfolded into several rules, and this is one of them.
};

struct Draft {
  std::vector<Relation> relations;
  std::vector<DraftRule> rules;
};

template <typename Visit>
void for_each_term(Expression& expression, Visit&& visit) {
  if (expression.kind == Expression::Kind::Term) visit(expression.term);
  for (Expression& operand : expression.operands) for_each_term(operand, visit);
}

/// Calls `visit` on each term of the body, then of the filters and the weight, then of the head.
template <typename Visit>
void for_each_term(Rule& rule, Visit visit) {
  for (std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
    for (Atom& atom : *atoms) {
      for (Term& term : atom.terms) visit(term);
    }
  }
  for (Comparison& comparison : rule.comparisons) {
    visit(comparison.left);
    visit(comparison.right);
  }
  for (Expression& condition : rule.conditions) for_each_term(condition, visit);
  if (rule.weight) for_each_term(*rule.weight, visit);
  for (Term& term : rule.head) visit(term);
}

inline Expression expression_of(const Term& term) {
  return {.term = term, .span = term.span};
}

/// The number of nodes in the expression.
inline std::size_t expression_size(const Expression& expression) {
  std::size_t size = 1;
  for (const Expression& operand : expression.operands) size += expression_size(operand);
  return size;
}

}  // namespace delprop
