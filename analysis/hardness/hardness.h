// Being stuck proves hardness only for the plain query. So each verdict of NP-hard rests on a reduction,
// which is checked against the query's own keys, filters, costs, other rules and side queries.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/hardness/reduction.h"
#include "analysis/steps/classification.h"

namespace delprop {

/// An empty `reduction` does not make the query easy.
struct HardnessSearch {
  std::optional<Reduction> reduction;
  bool has_values = false;  ///< Values were found that pass the filters of some rule.
  bool searched = false;    ///< For a join path, as a self-join calls for.
  bool cut_short = false;   ///< The search reached the bound on its work.
};

/// The query must be minimal. Queries that differ only in their names share one search.
HardnessSearch prove_hardness(const Query& query, const std::vector<Pricing>& pricing);

/// A sentence: which relations play which part in which problem.
std::string describe_reduction(const Query& query, const Reduction& reduction);
/// A sentence: what was tried without success.
std::string describe_attempts(const Query& query, const HardnessSearch& search);

}  // namespace delprop
