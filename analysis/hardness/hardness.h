// The search for a proof that a query is NP-hard. A stuck tree proves that only for the paper's plain
// queries. So each verdict of NP-hard rests on a reduction, which is checked against the query's own keys,
// filters, costs, other rules and side queries. The search tries bipartite gadgets (bipartite.h), and then
// independent join paths (path_search.h).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/hardness/reduction.h"
#include "analysis/steps/classification.h"

namespace delprop {

/// The outcome of the search. An empty `reduction` does not show that the query is easy.
struct HardnessSearch {
  std::optional<Reduction> reduction;
  bool has_values = false;  ///< Values were found that pass the filters of some rule.
  bool searched = false;    ///< The search for a join path ran, which it does only for a self-join.
  bool cut_short = false;   ///< The search reached the bound on its work.
};

/// Looks for a reduction to the query, which must be minimal. The result is cached, and queries that differ
/// only in their names share it.
HardnessSearch prove_hardness(const Query& query, const std::vector<Pricing>& pricing);

/// A sentence that says which relations play which part in which graph problem.
std::string describe_reduction(const Query& query, const Reduction& reduction);
/// A sentence that says what an unsuccessful search tried.
std::string describe_attempts(const Query& query, const HardnessSearch& search);

}  // namespace delprop
