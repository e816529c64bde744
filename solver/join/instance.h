#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "base/types.h"
#include "solver/join/body.h"

namespace delprop {

/// What the algorithms work on: the bodies of a query's rules, and the cost of each tuple.
struct Instance {
  std::vector<Body> bodies;  ///< More than one is a union. In a self-join, atoms share tuples.
  TupleId tuple_count = 0;
  std::shared_ptr<const std::vector<Cost>> costs;  ///< The cost of each TupleId, or null if all are 1.
  int cost_decimals = 0;                           ///< Costs are in units of 10^-cost_decimals.
  int decimals = 0;       ///< Weights, and so all counts, are in units of 10^-decimals.
  bool disjoint = false;  ///< No two bodies share an answer, and their heads differ in a constant.
  /// This is Loss::Any only if an answer can have several matches and there are no weights.
  Loss loss = Loss::All;

  Cost cost(TupleId tuple) const { return costs ? (*costs)[tuple] : 1; }
};

inline bool is_weighted(const Instance& instance) {
  return std::ranges::any_of(instance.bodies, [](const Body& body) { return is_weighted(body); });
}

/// Whether each match is an answer of its own.
inline bool matches_are_answers(const Instance& instance) {
  return (instance.disjoint || instance.bodies.size() == 1) && std::ranges::all_of(instance.bodies, is_full);
}

}  // namespace delprop
