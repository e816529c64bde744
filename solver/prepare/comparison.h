#pragma once

#include "solver/prepare/binding.h"

namespace delprop {

/// Applies a comparison to the body: as a selection on each atom that has both sides, or as a filter of the
/// join if no atom does. Values are ranked once here, so that no text or number is read for each tuple. A
/// null fails every comparison. So does a value that must be a number and is not, which also adds a notice.
void apply_comparison(const Comparison& comparison, Binding& binding);

}  // namespace delprop
