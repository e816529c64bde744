// Local search without listing. Each set is deleted to a degree, which follows how its stake compares with a
// price; the price keeps the whole within the budget. Cooling sharpens the degrees to 0 and 1, so whole
// regions of the data can move from one relation to another, which single swaps would never do.
#pragma once

#include "solver/cover/junction_tree/junction_tree.h"

namespace delprop::cover {

struct Cooling {
  double heat = 0;  ///< At first, stakes within this share of the price are undecided.
  int sweeps = 0;
};

/// Starts from a degree for each set, and returns a selection that costs about the lane's budget.
Selection cool_mean_field(const Network& network, Lane& lane, const std::vector<double>& start,
                          const Cooling& cooling);

}  // namespace delprop::cover
