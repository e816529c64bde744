// Minimum cuts for a union in which each tuple bears on only one answer of one rule. An answer is removed by
// a minimum cut in each rule that yields it.
#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "solver/exact/leaf_items.h"
#include "solver/join/counting.h"

namespace delprop {

/// For each answer, the bundle of tuples that removes it at the least cost. `tree` must be a Step::Union, and
/// `counts` has an entry for each body of the instance.
Bundles union_cuts(const TreeNode& tree, const Instance& instance, const std::vector<MatchCounts>& counts,
                   const Control& control);

}  // namespace delprop
