#pragma once

#include "solver/prepare/binding.h"

namespace delprop {

/// Selects from each atom that has both sides; only if none has does the comparison become a filter of the
/// join. Values are ranked once here, so that no text or number is read for each tuple. A null, or a value
/// that must be a number and is none, fails every comparison; the latter adds a notice.
void apply_comparison(const Comparison& comparison, Binding& binding);

}  // namespace delprop
