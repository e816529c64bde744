#pragma once

#include "analysis/classify/shape.h"

namespace delprop {

/// NP-hard or unknown, with the reasons, for a minimal query whose tree is not polynomial.
Classification judge_stuck(const Shape& shape, TreeNode tree);

}  // namespace delprop
