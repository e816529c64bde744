// `--keep` and `--spare`: deletions that must mind other queries.
#pragma once

#include <map>
#include <string>

#include "solver/compose/plain_solver.h"

namespace delprop {

struct SparingSolution : CoverSolution {
  std::map<std::string, Count> least_losses{};  ///< Proven, by spared query; 0 if it is left out.
};

/// These do what PlainSolver's functions do, for a problem with side queries. `lower_bound` holds among the
/// solutions that spare as much, and a limit is named unless every aim is proven. Throws Fault if no solution
/// is found.
SparingSolution solve_with_side_effects(const BoundQuery& input, const Problem& problem,
                                        const SearchOptions& options, const Control& control,
                                        const CoverSolution* start);
CoverCurve curve_with_side_effects(const BoundQuery& input, const Problem& keeping,
                                   const SearchOptions& options, const Control& control);

}  // namespace delprop
