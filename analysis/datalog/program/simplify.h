#pragma once

#include <vector>

#include "analysis/model/query.h"

namespace delprop {

struct Simplified {
  /// The variables that no atom or equality gives a value. If there are any, the rule was not simplified.
  std::vector<Term> unbound;
  bool satisfiable = true;  ///< False if a comparison of two constants fails.
};

/// Substitutes the equalities away, drops repeated atoms and true comparisons, numbers the variables in the
/// order of the body, and gives each a name of its own. Of equal variables, the first keeps its name. Under a
/// count or sum a repeated atom stays, since it is matched with rows of its own.
Simplified simplify_rule(Rule& rule, Measure measure);

}  // namespace delprop
