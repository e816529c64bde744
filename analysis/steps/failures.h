#pragma once

#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// Why each step fails on the atoms of a stuck leaf, naming what comes closest to making it apply.
std::vector<StepFailure> explain_failures(const Shape& shape, const TreeAtoms& atoms);

}  // namespace delprop
