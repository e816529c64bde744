#pragma once

#include <memory>
#include <optional>

#include "solver/compose/tree_solver.h"

namespace delprop {

/// Solves a problem without regard to its sides: along its tree where that helps, and else as one cover
/// problem.
class PlainSolver {
 public:
  explicit PlainSolver(BoundQuery input) : input_(std::move(input)) {}
  PlainSolver(PlainSolver&&) = delete;

  const BoundQuery& input() const { return input_; }
  /// The instance without its dangling rows.
  const Instance& joined();

  /// The target must be within reach. `start` is an earlier result for it.
  CoverSolution solve(const Target& target, const SearchOptions& options, const Control& control,
                      const CoverSolution* start = nullptr);
  CoverCurve curve(const SearchOptions& options, const Control& control);

 private:
  /// Null where the query is one cover problem, or the user names a method.
  TreeSolver* tree_route(const SearchOptions& options);

  BoundQuery input_;
  Control control_;  // The control of the call that is under way.
  std::optional<std::unique_ptr<TreeSolver>> tree_solver_;
  std::optional<Instance> joined_;
};

}  // namespace delprop
