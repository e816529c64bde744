#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/classify/classify.h"
#include "solver/cover/cover.h"
#include "solver/join/counting.h"

namespace delprop {

/// Exactly one of the two is set.
struct Target {
  std::optional<Count> k;
  std::optional<Cost> budget;
};

/// Solves along the recursion tree: exactly, if no leaf is stuck, and else around its hard parts.
class TreeSolver {
 public:
  /// Whether the tree offers more than treating the whole query as one cover problem.
  static bool applies(const TreeNode& tree);
  /// The instance has one body, whose counts is given, and some answers. The solver refers to `instance`, and
  /// reads `control` anew in each call.
  static std::unique_ptr<TreeSolver> make(const Classification& classification, const Instance& instance,
                                          MatchCounts counts, const Count& answers, const Control& control);
  virtual ~TreeSolver() = default;

  virtual CoverSolution solve(const Target& target, const SearchOptions& options) = 0;
  /// Without `tuples_at`.
  virtual CoverCurve curve(const SearchOptions& options) = 0;
};

bool has_stuck_leaf(const TreeNode& tree);

}  // namespace delprop
