// The primal-dual algorithm for partial cover of Gandhi, Khuller and Srinivasan, a p-approximation for a full
// rule of p atoms.
//
// The duals of all surviving answers rise together, and a set is taken when the duals of its answers have
// paid for it. Before each pick, every set that would finish the cover is noted as a solution and barred,
// which stands in for guessing the costliest set.
#pragma once

#include "solver/cover/core/evaluator.h"

namespace delprop::cover {

inline constexpr std::string_view kPrimalDual = name_of(Technique::PrimalDual);

/// Runs the algorithm on an empty evaluator, offers the best solution found, and proves the bound that the
/// duals give. It stops as soon as it cannot beat the worker's cutoff. For a budget it takes the sets that
/// fit, and appends them to `chain`.
void run_primal_dual(Evaluator& evaluator, Chain* chain = nullptr);

}  // namespace delprop::cover
