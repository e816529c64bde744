// Turns the recursion tree into frontiers, one kind for each step.
#pragma once

#include <functional>
#include <memory>

#include "analysis/classify/classify.h"
#include "solver/exact/frontier.h"
#include "solver/exact/node_data.h"
#include "solver/join/counting.h"

namespace delprop {

template <class Number>
using FamilyPointer = std::unique_ptr<FrontierFamily<Number>>;

/// Supplies the frontiers of a stuck leaf, together with the common attributes right above it.
template <class Number>
using StuckHandler = std::function<FamilyPointer<Number>(const NodeData&)>;

/// The instance has one body, with some answers, and `counts` is that body's; its plan is used up. The result
/// has one context, and refers to `instance` and `control`.
template <class Number>
FamilyPointer<Number> frontier_of_tree(const Classification& classification, const Instance& instance,
                                       MatchCounts& counts, const Control& control,
                                       const StuckHandler<Number>& on_stuck = {});

/// The same where each match is an answer, and only one atom of each body, its pivot, need lose tuples.
template <class Number>
FamilyPointer<Number> frontier_of_pivots(const std::vector<std::uint32_t>& pivots, const Instance& instance,
                                         const std::vector<MatchCounts>& counts, const Control& control);

/// The frontiers of a tree whose root is a Step::Union.
FamilyPointer<std::uint64_t> frontier_of_union(const TreeNode& tree, const Instance& instance,
                                               const std::vector<MatchCounts>& counts,
                                               const Control& control);

/// The first node from here down that is not a step 5 or 6.
const TreeNode& below_attribute_steps(const TreeNode& node);

}  // namespace delprop
