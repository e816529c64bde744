// Solves a Program exactly, by Cbc or by a depth-first branch and bound. branch_and_bound.cc says which is
// used when.
#pragma once

#include "solver/mip/program.h"

namespace delprop::mip {

/// What a search asks of its caller. An exception from any of these stops the search, and reaches the caller.
struct Callbacks {
  /// Called with the work done since the last call. Returning false makes the search give up.
  std::function<bool(std::uint64_t work)> go_on;
  /// Returns the highest objective that is still of interest. The value may fall at any time.
  std::function<double()> cutoff;
  /// Evaluates a selection of labels exactly, and returns its objective, or nullopt if it breaks a cap. A
  /// selection within the cutoff must lower the cutoff, unless the caller cannot count it exactly.
  std::function<std::optional<double>(const std::vector<std::uint32_t>&)> offer;
  /// Called with a lower bound on the objective of every selection within the cutoff that is yet to be
  /// offered.
  std::function<void(double bound)> prove;
  /// False if objectives are rounded, so that Cbc cannot be believed.
  bool is_objective_exact = true;
};

/// Offers solutions until none within the cutoff is left, and says whether it got that far.
bool branch_and_bound(const Program& program, const Callbacks& callbacks);

/// Estimates the work of one step of the simplex method.
std::uint64_t simplex_step_work(const Program& program);

}  // namespace delprop::mip
