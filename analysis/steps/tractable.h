// Which tree a query gets: the steps need a rule in which each tuple plays one part, and nothing but the
// joins ties the atoms together. A few leaves do without that.
#pragma once

#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// The rule's tree. Where no step can be tried, that is one Stuck node whose summary says why.
TreeNode tree_of_rule(const Shape& shape);
/// The recursion tree of a query of several rules.
TreeNode tree_of_union(const Query& query, const std::vector<Pricing>& pricing);

}  // namespace delprop
