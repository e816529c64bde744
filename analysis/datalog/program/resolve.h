// From the rules with one head name to a Query.
#pragma once

#include <optional>

#include "analysis/datalog/program/rule_checks.h"

namespace delprop {

struct Resolution {
  RuleFindings findings;
  std::optional<Query> query;  ///< Unless it is faulty or has an unsupported part.
  std::size_t unfolded = 0;    ///< How much of the allowance it took.
};

/// The views that it uses must be resolved first; one that is not counts as recursive.
Resolution resolve_query(const Catalog& catalog, const Definition& definition, std::size_t allowance);

}  // namespace delprop
