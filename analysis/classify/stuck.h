#pragma once

#include "analysis/steps/shape.h"

namespace delprop {

/// Classifies a minimal query whose tree has a stuck leaf: NP-hard if a reduction is found, and else unknown.
/// Fills in the reason, and the explanations at the stuck leaves.
Classification classify_stuck(const Shape& shape, TreeNode tree);

}  // namespace delprop
