// Turns the rules with one head name into a Query: checks them, unfolds them, infers types and simplifies.
#pragma once

#include <optional>

#include "analysis/datalog/program/rule_checks.h"

namespace delprop {

struct Resolution {
  RuleFindings findings;
  std::optional<Query> query;  ///< Empty if the rules are faulty or have an unsupported part.
  std::size_t unfolded = 0;    ///< How much of the allowance was used, in atoms and arguments.
};

/// Resolves a relation that has rules. `allowance` is how many atoms and arguments unfolding may add. The
/// views that the rules use must be resolved first; one that is not counts as recursion.
Resolution resolve_query(const Catalog& catalog, const Definition& definition, std::size_t allowance);

}  // namespace delprop
