#pragma once

#include "analysis/classify/classify.h"
#include "solver/join/body.h"

namespace delprop {

/// The body with the columns that dependencies added to its atoms in the recursion tree. No row may dangle.
Body widened(const Body& body, const Classification& classification);

}  // namespace delprop
