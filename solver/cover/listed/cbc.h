// The one door to COIN-OR Cbc.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "solver/cover/listed/lists.h"

namespace delprop::cover {

/// Minimises over variables from 0 to 1, where each row's sum must reach its least value.
struct Program {
  std::vector<double> objective;     ///< Whole at every solution that matters.
  std::size_t binaries = 0;          ///< The first so many variables are 0 or 1.
  Lists rows;                        ///< The variables of each row.
  std::vector<double> coefficients;  ///< Of all the rows, one after another.
  std::vector<double> least;
  double cutoff = 0;  ///< Solutions above this are of no interest.
};

/// An exception from any of these stops the solver, and reaches the caller.
struct ProgramWatcher {
  /// Called for each simplex step; returns false to give up.
  std::function<bool()> go_on;
  std::function<void(std::span<const double> values)> on_solution;
  /// No solution's objective is lower. At most the cutoff plus 1.
  std::function<void(double bound)> on_bound;
};

/// Branch and cut. Says whether the search was completed. Prints nothing.
bool solve_program(const Program& program, const ProgramWatcher& watcher);

}  // namespace delprop::cover
