// A cutoff on listed answers as an integer program. Of cost and survivors, the cutoff caps one and the
// program minimises the other.
#pragma once

#include <functional>

#include "solver/cover/listed/reduce.h"

namespace delprop::cover {

inline constexpr Work kEndless = std::numeric_limits<Work>::max() / 4;

/// About the work of the first simplex run.
double root_work(const SetSystem& system);
/// About the bytes that the solver takes.
double program_bytes(const SetSystem& system);

struct ProgramRun {
  Work work = kEndless;  ///< How much it may do before it gives up.
  /// Whether the reduced problem holds a best solution, if any meets the cutoff. A neighbourhood need not.
  bool proves_bounds = false;
  /// Takes the reduced problem's deleted sets together with the chosen ones.
  std::function<void(const Selection&)> on_solution;
};

/// Looks for solutions that meet the worker's cutoff. Says whether the search was completed.
bool solve_reduced(const ReducedProblem& reduced, const ProgramRun& run, Worker& worker);

}  // namespace delprop::cover
