// Branch and bound for costs or weights that are too large for Cbc's tolerances. The simplex method only
// advises: its duals become a weighing, which is sound whatever they are, and solutions are counted exactly.
#pragma once

#include "solver/cover/listed/integer_program.h"

namespace delprop::cover {

/// As solve_residue, for a residue that has answers; gives up when the lane's clock reaches `until`.
bool branch_exactly(const Residue& residue, const ProgramRun& run, Work until, Lane& lane);

}  // namespace delprop::cover
