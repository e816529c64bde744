// The solver for `--keep` and `--spare`: deletions that must limit or minimise what other queries, the side
// queries, lose. After presolving, it lists the answers and minimises the problem's objectives in
// lexicographic order.
#pragma once

#include <map>
#include <string>

#include "solver/compose/plain_solver.h"

namespace delprop {

struct SparingSolution : CoverSolution {
  /// A proven lower bound on the loss of each spared query, by name. A missing name means 0.
  std::map<std::string, Count> least_losses{};
};

/// Works like PlainSolver::solve, for a problem with side queries. `lower_bound` holds among the solutions
/// that spare as much, and `limit` is set unless every objective is proven optimal. Throws Fault if no
/// solution is found.
SparingSolution solve_with_side_effects(const BoundQuery& input, const Problem& problem,
                                        const SearchOptions& options, const Control& control,
                                        const CoverSolution* start);
/// Works like PlainSolver::curve, among the deletions that keep what `keeping` demands.
CoverCurve curve_with_side_effects(const BoundQuery& input, const Problem& keeping,
                                   const SearchOptions& options, const Control& control);

}  // namespace delprop
