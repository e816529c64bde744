// Branch and bound for costs or weights that are too large for Cbc's tolerances. The simplex method only
// advises: its duals become a dual solution, which is sound whatever they are, and solutions are counted
// exactly.
#pragma once

#include "solver/cover/listed/integer_program.h"

namespace delprop::cover {

/// As solve_reduced, for a reduced problem that has answers; gives up when the worker's clock reaches
/// `until`.
bool branch_exactly(const ReducedProblem& reduced, const ProgramRun& run, Work until, Worker& worker);

}  // namespace delprop::cover
