#pragma once

#include <vector>

#include "analysis/model/query.h"

namespace delprop {

struct Simplified {
  std::vector<Term> unbound;  ///< Variables that no atom or equality gives a value. If any, nothing was done.
  bool satisfiable = true;    ///< False if a comparison of two constants is left, which fails.
};

/// Substitutes the equalities away, drops repeated atoms and true comparisons, numbers the variables in the
/// order of the body, and gives each a name of its own. Of equal variables, the first keeps its name.
/// Under a measure an atom written twice is two rows, and stays.
Simplified simplify_rule(Rule& rule, Measure measure);

}  // namespace delprop
