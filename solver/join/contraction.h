// Shortens a cyclic join by variable elimination. A long cycle has far more matches than any two of its
// atoms. Two atoms that share a variable with nothing else can be joined first and that variable summed away,
// which leaves a shorter cycle.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

struct Contraction {
  /// The body with the other atoms in their order, and last the merged atom, whose rows stand for no tuple.
  Body shorter;
  /// The indices of the two merged atoms in the original body; left < right.
  std::size_t left = 0;
  std::size_t right = 0;
  /// For each match of the two atoms: its row in the left one, in the right one, and in the merged one.
  std::vector<Row> left_rows;
  std::vector<Row> right_rows;
  std::vector<Row> merged_rows;
};

/// Merges the pair of atoms with the fewest matches. Returns nothing if no pair can be merged within the
/// memory allowed, or if the core is so short that a worst-case optimal join does better.
std::optional<Contraction> contract(const Body& core, const Control& control);

}  // namespace delprop
