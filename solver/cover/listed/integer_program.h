// A cutoff on listed answers as an integer program. Of cost and survivors, the cutoff caps one and the
// program minimises the other.
#pragma once

#include <functional>

#include "solver/cover/listed/reduce.h"

namespace delprop::cover {

inline constexpr Work kEndless = std::numeric_limits<Work>::max() / 4;

/// Estimates the work of solving the root relaxation by the simplex method.
double root_work(const SetSystem& system);
/// Estimates the bytes that the solver needs for the system's program.
double program_bytes(const SetSystem& system);

struct ProgramRun {
  Work work = kEndless;  ///< The work after which the solver gives up.
  /// Whether the run's bounds hold for the whole problem. They do if the reduced problem keeps a best
  /// solution, which a neighbourhood need not.
  bool proves_bounds = false;
  /// Called with each solution: the reduced problem's deleted sets together with those that the solver chose.
  std::function<void(const Selection&)> on_solution;
};

/// Looks for solutions that meet the worker's cutoff. Says whether the search was completed.
bool solve_reduced(const ReducedProblem& reduced, const ProgramRun& run, Worker& worker);

}  // namespace delprop::cover
