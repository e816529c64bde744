// The seven simplification steps of Panigrahi, Patwa and Roy (arXiv:1907.10125), which build the recursion
// tree.
#pragma once

#include <optional>
#include <string_view>

#include "analysis/steps/shape.h"

namespace delprop {

/// The recursion tree: the seven steps wherever every variable left is in the head, and the steps for
/// projections elsewhere. Its stuck leaves are not yet explained.
TreeNode build_tree(const Shape& shape);

/// Step 4 alone, which holds whatever filters and weights tie the atoms together.
std::optional<TreeNode> subset_leaf(const Shape& shape);
/// The leaf for one value of the head, which every atom must have.
std::optional<TreeNode> minimum_cut_leaf(const Shape& shape);

inline constexpr std::string_view kAnyTupleDoes =
    "no head attribute is left, so any one tuple removes the answer";
inline constexpr std::string_view kNoStepApplies = "no step applies";

bool is_polynomial(const TreeNode& tree);

}  // namespace delprop
