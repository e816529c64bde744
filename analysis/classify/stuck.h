#pragma once

#include "analysis/steps/shape.h"

namespace delprop {

/// NP-hard or unknown, with the reasons, for a minimal query whose tree is not polynomial.
Classification classify_stuck(const Shape& shape, TreeNode tree);

}  // namespace delprop
