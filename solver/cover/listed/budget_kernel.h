// Kernelisation: shrinks a set system once some sets are fixed and only a small budget remains. It drops the
// derivations that are cut and the sets that are fixed or too costly, and applies the sunflower rule: if an
// answer's derivations are disjoint but for a common core, and are more than the budget can cut, only the
// core can remove it.
#pragma once

#include <vector>

#include "solver/cover/listed/reduce.h"
#include "solver/cover/listed/relaxation.h"

namespace delprop::cover {

/// Every selection of free sets within the budget leaves the same survivors here as in the whole system.
struct Kernel {
  SetSystem system;  ///< Only the sets that still matter. It lacks `elements`, so no evaluator can read it.
  Relaxation::Start relaxed;  ///< The whole system's point of the relaxation, carried over.
  Selection originals;        ///< The original number of each of its sets.
};

Kernel budget_kernel(const SetSystem& system, const Relaxation::Start& relaxed,
                     const std::vector<Fixing>& fixings, Cost budget, Worker& worker);

}  // namespace delprop::cover
