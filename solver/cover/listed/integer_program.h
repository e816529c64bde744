// The integer program: x(t) in {0, 1} deletes a set, and z(w) >= 1 - the sum of x over any one derivation of
// w lets an answer survive. Of cost and survivors, the cutoff fixes one and the program minimises the other.
#pragma once

#include <functional>

#include "solver/cover/listed/reduce.h"

namespace delprop::cover {

inline constexpr Work kEndless = std::numeric_limits<Work>::max() / 4;

/// About the work of the first simplex run.
double root_work(const SetSystem& system);
Work simplex_step_work(const SetSystem& system);
/// About the bytes that the solver takes.
double program_bytes(const SetSystem& system);

struct ProgramRun {
  Work work = kEndless;
  /// Whether the reduced problem holds a best solution, if any meets the cutoff; only then are its bounds
  /// proven.
  bool is_faithful = false;
  /// Takes the reduced problem's deleted sets together with the chosen ones.
  std::function<void(const Selection&)> on_solution;
};

/// Looks for solutions that meet the worker's cutoff, with Cbc where it can be believed, and otherwise by
/// exact branching. Says whether the search was completed.
bool solve_reduced(const ReducedProblem& reduced, const ProgramRun& run, Worker& worker);

}  // namespace delprop::cover
