#pragma once

#include "solver/side_effects/program.h"

namespace delprop::side_effects {

/// Offers the stage the formulation's solutions within its cutoff, until the worker's clock reaches `until`.
/// Returns a bound on those that it has not offered; infinite if there are none.
double branch(const Formulation& formulation, Stage& stage, Work until, Worker& worker);

}  // namespace delprop::side_effects
