// What is left of a system once some sets are fixed and only a small budget remains. Besides the obvious, it
// applies the sunflower rule: if an answer has more derivations than the budget can cut that are disjoint but
// for a common core, only the core can remove it.
#pragma once

#include <vector>

#include "solver/cover/listed/reduce.h"
#include "solver/cover/listed/relaxation.h"

namespace delprop::cover {

/// Every selection of free sets within the budget leaves the same survivors here as in the whole system.
struct Kernel {
  SetSystem system;           ///< For a relaxation alone. It has only the sets that still matter.
  Relaxation::Start relaxed;  ///< The whole system's, carried over.
  Selection originals;        ///< The original number of each of its sets.
};

Kernel budget_kernel(const SetSystem& system, const Relaxation::Start& relaxed,
                     const std::vector<Fixing>& fixings, Cost budget, Worker& worker);

}  // namespace delprop::cover
