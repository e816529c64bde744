#pragma once

#include "analysis/classify/shape.h"

namespace delprop {

/// The recursion tree: the seven steps wherever every variable left is in the head, and the steps for
/// projections elsewhere. Its stuck leaves are not yet explained.
TreeNode build_tree(const Shape& shape);

bool is_polynomial(const TreeNode& tree);

}  // namespace delprop
