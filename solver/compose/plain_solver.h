#pragma once

#include <memory>
#include <optional>

#include "solver/compose/tree_solver.h"

namespace delprop {

/// Solves a query without regard to its side queries: along its recursion tree where that helps, and
/// otherwise as one cover problem.
class PlainSolver {
 public:
  explicit PlainSolver(BoundQuery input) : input_(std::move(input)) {}
  PlainSolver(PlainSolver&&) = delete;

  const BoundQuery& input() const { return input_; }
  /// The instance without its dangling rows.
  const Instance& joined();

  /// Solves for a target, whose k must not exceed BoundQuery::removable. `start` is an earlier result for the
  /// same target, from which a cover search goes on.
  CoverSolution solve(const Target& target, const SearchOptions& options, const Control& control,
                      const CoverSolution* start = nullptr);
  CoverCurve curve(const SearchOptions& options, const Control& control);

 private:
  /// The solver that follows the tree. Returns null if the query is best solved as one cover problem, or if
  /// the options name a method of the cover search.
  TreeSolver* tree_route(const SearchOptions& options);

  BoundQuery input_;
  Control control_;                                         // The control of the call that is under way.
  std::optional<std::unique_ptr<TreeSolver>> tree_solver_;  // Empty until it is first needed.
  std::optional<Instance> joined_;
};

}  // namespace delprop
