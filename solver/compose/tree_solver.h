#pragma once

#include <memory>

#include "solver/cover/cover.h"
#include "solver/prepare/problem.h"

namespace delprop {

/// Solves a query along its recursion tree: exactly if no leaf is stuck, and otherwise by narrowing the bands
/// of its hard parts (see band.h).
class TreeSolver {
 public:
  /// Returns null if the query is best solved as one cover problem. The query must have answers. `input` and
  /// `control` must outlive the solver, which reads `control` anew in each call.
  static std::unique_ptr<TreeSolver> make(BoundQuery& input, const Control& control);
  virtual ~TreeSolver() = default;

  virtual CoverSolution solve(const Target& target, const SearchOptions& options) = 0;
  /// Gives the curve without its `tuples_at`.
  virtual CoverCurve curve(const SearchOptions& options) = 0;
};

}  // namespace delprop
