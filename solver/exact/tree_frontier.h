// The exact algorithm of Panigrahi, Patwa and Roy (arXiv:1907.10125), with curves over cost in place of its
// tables over k. Each node of the recursion tree becomes a family of frontiers: sorted items at a leaf, a
// product for unrelated components, and a sum for the values of a common attribute above a product.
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

/// Builds the frontiers of the classification's tree. The instance must have one body, with some answers.
/// `counts` belongs to that body, and its plan is cleared. `on_stuck` is needed if the tree has a stuck leaf.
/// The result has one context, and refers to `instance` and `control`.
template <class Number>
FamilyPointer<Number> frontier_of_tree(const Classification& classification, const Instance& instance,
                                       MatchCounts& counts, const Control& control,
                                       const StuckHandler<Number>& on_stuck = {});

/// Builds the frontier, with one context, of an instance in which each match is an answer and only one atom
/// of each body, its pivot, needs to lose tuples. `pivots` and `counts` have an entry for each body.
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
