#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// The body with the columns that its atoms gained in the recursion tree. No row may dangle.
Body widened(const Body& body, const Classification& classification, const Control& control);

/// An atom of the body with these variables too: each row once for each of their values that it is in a match
/// with. Rows then share tuples, so if it gains any it must be protected.
BoundAtom joined_with(BoundAtom atom, const std::vector<VariableId>& variables, const Body& body,
                      const Control& control);

}  // namespace delprop
