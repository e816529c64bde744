// A long cycle has far more matches than any two of its atoms. Two atoms that keep a variable to themselves
// can be joined first and that variable summed away, which leaves a shorter cycle.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

struct Contraction {
  /// The other atoms in their order, and last the merged one, whose rows stand for no tuple.
  Body shorter;
  std::size_t left = 0;
  std::size_t right = 0;  ///< After `left`.
  /// The rows of the two atoms, with an entry for each of their matches.
  std::vector<Row> left_rows;
  std::vector<Row> right_rows;
  std::vector<Row> merged_rows;
};

/// Merges the pair with the fewest matches; nothing if a worst-case optimal join would do better.
std::optional<Contraction> contract(const Body& core, const Control& control);

}  // namespace delprop
