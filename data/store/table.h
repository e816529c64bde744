#pragma once

#include <vector>

#include "base/types.h"

namespace delprop {

/// Distinct tuples, in the order of their first rows.
struct Table {
  Row size = 0;
  std::vector<std::vector<ValueId>> columns;
  std::vector<Cost> costs;  ///< Empty when every tuple costs `uniform_cost`. May hold kProtected.
  Cost uniform_cost = 1;    ///< kProtected for a protected relation.

  Cost cost(Row row) const { return costs.empty() ? uniform_cost : costs[row]; }
};

}  // namespace delprop
