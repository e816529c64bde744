// Widening adds to an atom the columns that the recursion tree assumes it has: those that its variables
// determine through functional dependencies, and for a protected atom those that it gains by a join.
#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// The body with the columns that its atoms gained in the recursion tree. No row may dangle.
Body widened(const Body& body, const Classification& classification, const Control& control);

/// Adds `variables` to an atom of the body, repeating each row for each value that they take in a match with
/// it. Several rows can then stand for one tuple, so an atom that gains rows must be protected.
BoundAtom joined_with(BoundAtom atom, const std::vector<VariableId>& variables, const Body& body,
                      const Control& control);

}  // namespace delprop
