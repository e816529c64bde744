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

/// Calls `visit` on each term of the body, then of the comparisons, then of the head.
template <typename Visit>
void for_each_term(Rule& rule, Visit visit) {
  for (Atom& atom : rule.body) {
    for (Term& term : atom.terms) visit(term);
  }
  for (Comparison& comparison : rule.comparisons) {
    visit(comparison.left);
    visit(comparison.right);
  }
  for (Term& term : rule.head) visit(term);
}

}  // namespace delprop
