// Chooses how a query's recursion tree is built. The steps need a single rule in which no deletable tuple
// matches two atoms, and no filter or weight spans several atoms. A few special leaves cover other queries.
#pragma once

#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// The recursion tree of a query of one rule. Where no step can be tried, it is one Stuck node whose summary
/// says why.
TreeNode tree_of_rule(const Shape& shape);
/// The recursion tree of a query of several rules.
TreeNode tree_of_union(const Query& query, const std::vector<Pricing>& pricing);

}  // namespace delprop
