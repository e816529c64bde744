// Odd-cycle cuts of length three. Where three sets meet pairwise in answers, the plain relaxation deletes
// half of each and leaves no survivor. In truth, deleting d of them leaves max(0, 2 - d) + max(0, 1 - d) of
// the three answers. Those two terms take the place of the three answers' own, and are never lower.
#pragma once

#include <optional>

#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

/// Returns a system with the same survivors for every selection and a tighter relaxation, or nullopt if there
/// are no triangles. Only Relaxation can read the result. Triangles are packed greedily, densest first.
std::optional<SetSystem> with_triangle_cuts(const SetSystem& system, Worker& worker);

}  // namespace delprop::cover
