// Deterministic annealing, one relation at a time. Each set has an LP value, the degree to which it is
// deleted, which follows how its marginal gain compares with a multiplier that keeps the total cost within
// the budget. Cooling sharpens the values to 0 and 1, so whole regions of the data can move from one relation
// to another.
#pragma once

#include "solver/cover/junction_tree/junction_tree.h"

namespace delprop::cover {

struct Cooling {
  double temperature = 0;  ///< At first, marginal gains within this share of the multiplier are undecided.
  int sweeps = 0;
};

/// Anneals from `start`, an LP value for each set, and returns a selection that costs about the worker's
/// budget.
Selection cool_mean_field(const JunctionTree& tree, Worker& worker, const std::vector<double>& start,
                          const Cooling& cooling);

}  // namespace delprop::cover
