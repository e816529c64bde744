// The dichotomy algorithm of Panigrahi, Patwa and Roy (arXiv:1907.10125, Algorithm 1). It takes the first of
// seven simplification steps that applies, and recurses on what that leaves. The query is polynomial if no
// branch gets stuck. docs/verdicts.md lists the steps, and those added for projections.
#pragma once

#include <optional>
#include <string_view>

#include "analysis/steps/shape.h"

namespace delprop {

/// Builds the recursion tree, by the seven steps wherever every variable left is in the head, and by the
/// steps for projections elsewhere. The `failures` and `hardness` of its stuck leaves are left empty.
TreeNode build_tree(const Shape& shape);

/// The Subset leaf for the whole shape, if step 4 applies. Unlike the other steps, it holds even if filters
/// or weights span several atoms.
std::optional<TreeNode> subset_leaf(const Shape& shape);
/// The MinimumCut leaf that removes one answer, if the atoms have a linear order once the head is fixed.
/// Every atom must have all the head's variables.
std::optional<TreeNode> minimum_cut_leaf(const Shape& shape);

/// The summary of a CheapestTuple leaf.
inline constexpr std::string_view kAnyTupleDoes =
    "no head attribute is left, so any one tuple removes the answer";
/// The summary of a Stuck leaf on which every step was tried.
inline constexpr std::string_view kNoStepApplies = "no step applies";

/// Whether the tree has no stuck leaf.
bool is_polynomial(const TreeNode& tree);

}  // namespace delprop
