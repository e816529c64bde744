#pragma once

#include <memory>
#include <optional>

#include "solver/compose/tree_solver.h"

namespace delprop {

/// Solves a problem without regard to its sides: along its tree where that helps, and else as one cover
/// problem.
class PlainSolver {
 public:
  explicit PlainSolver(Problem problem) : problem_(std::move(problem)) {}
  PlainSolver(PlainSolver&&) = delete;

  const Problem& problem() const { return problem_; }
  /// The instance without its dangling rows.
  const Instance& joined();

  /// The target must be within reach. `start` is an earlier result for it.
  CoverSolution solve(const Target& target, const SearchOptions& options, const Control& control,
                      const CoverSolution* start = nullptr);
  CoverCurve curve(const SearchOptions& options, const Control& control);

 private:
  /// Null where the query is one cover problem, or the user names a method.
  TreeSolver* tree_route(const SearchOptions& options);

  Problem problem_;
  Control control_;  // Of the call under way.
  std::optional<std::unique_ptr<TreeSolver>> tree_solver_;
  std::optional<Instance> joined_;
};

}  // namespace delprop
