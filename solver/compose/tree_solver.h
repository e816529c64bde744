#pragma once

#include <memory>
#include <optional>

#include "solver/cover/cover.h"
#include "solver/prepare/problem.h"

namespace delprop {

/// Exactly one of the two is set.
struct Target {
  std::optional<Count> k;
  std::optional<Cost> budget;

  friend bool operator==(const Target&, const Target&) = default;
};

/// Solves along the recursion tree: exactly, if no leaf is stuck, and else around its hard parts.
class TreeSolver {
 public:
  /// Null where the problem is best taken as one cover problem. It must have answers. The solver refers to
  /// it, and reads `control` anew in each call.
  static std::unique_ptr<TreeSolver> make(Problem& problem, const Control& control);
  virtual ~TreeSolver() = default;

  virtual CoverSolution solve(const Target& target, const SearchOptions& options) = 0;
  /// Without `tuples_at`.
  virtual CoverCurve curve(const SearchOptions& options) = 0;
};

}  // namespace delprop
