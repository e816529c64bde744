#pragma once

#include "solver/prepare/problem.h"

namespace delprop::side_effects {

/// Protects each tuple whose deletion alone would remove an answer that must stay. Then drops the side
/// queries that no deletion can harm beyond what the problem allows, which is often all of them.
BoundQuery presolved(BoundQuery input, const Problem& problem, const Control& control);

}  // namespace delprop::side_effects
