// A query on its way from syntax to Query: unfolded, but with its equalities and without its types.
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
  Rule rule;  ///< The variables that the user named in it come first.
  std::vector<ViewUse> views;
  bool is_branch = false;  ///< One of several that a written rule became.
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

inline std::size_t expression_size(const Expression& expression) {
  std::size_t size = 1;
  for (const Expression& operand : expression.operands) size += expression_size(operand);
  return size;
}

}  // namespace delprop
