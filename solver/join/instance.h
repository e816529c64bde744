#pragma once

#include <memory>
#include <vector>

#include "base/types.h"
#include "solver/join/body.h"

namespace delprop {

/// What the algorithms work on: the bodies of a query's rules, and the cost of each tuple.
struct Instance {
  std::vector<Body> bodies;  ///< More than one is a union. In a self-join, atoms share tuples.
  TupleId tuple_count = 0;
  std::shared_ptr<const std::vector<Cost>> costs;  ///< By TupleId; null when every tuple costs 1.
  int cost_decimals = 0;

  Cost cost(TupleId tuple) const { return costs ? (*costs)[tuple] : 1; }
};

}  // namespace delprop
