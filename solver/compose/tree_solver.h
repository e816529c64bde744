#pragma once

#include <memory>
#include <optional>

#include "solver/cover/cover.h"
#include "solver/prepare/problem.h"

namespace delprop {

/// Solves along the recursion tree: exactly, if no leaf is stuck, and else around its hard parts.
class TreeSolver {
 public:
  /// Null where the problem is best taken as one cover problem. It must have answers. The solver refers to
  /// it, and reads `control` anew in each call.
  static std::unique_ptr<TreeSolver> make(BoundQuery& input, const Control& control);
  virtual ~TreeSolver() = default;

  virtual CoverSolution solve(const Target& target, const SearchOptions& options) = 0;
  /// Gives the curve without its `tuples_at`.
  virtual CoverCurve curve(const SearchOptions& options) = 0;
};

}  // namespace delprop
