// A union in which each tuple bears on one answer of one rule. An answer goes with a minimum cut in each
// rule.
#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "solver/exact/leaf_items.h"
#include "solver/join/counting.h"

namespace delprop {

/// A bundle for each answer. `tree` is a Step::Union, and `counts` has those of each of the instance's
/// bodies.
Bundles union_cuts(const TreeNode& tree, const Instance& instance, const std::vector<MatchCounts>& counts,
                   const Control& control);

}  // namespace delprop
