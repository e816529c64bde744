#pragma once

#include "solver/prepare/problem.h"

namespace delprop::side_effects {

/// Protects each tuple that would by itself take an answer that must stay, and drops the sides that no
/// deletion can then break. Often none is left.
BoundQuery presolved(BoundQuery input, const Problem& problem, const Control& control);

}  // namespace delprop::side_effects
