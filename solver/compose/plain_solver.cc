#include "solver/compose/plain_solver.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace delprop {
namespace {

/// Whether the exact curve is a knapsack that would take too long, so that the cover search's band must do.
/// It takes about as many steps as the items times the points of the curve.
bool has_long_knapsack_curve(const BoundQuery& input) {
  constexpr double kMostSteps = 1e9;
  if (!is_pseudo_polynomial(input)) return false;
  double items = 0;
  double total = 0;
  Cost unit = 0;
  for (const Cost cost : *input.instance.costs) {
    if (cost == kProtected) continue;
    items += 1;
    total += static_cast<double>(cost);
    unit = std::gcd(unit, cost);
  }
  const double points =
      std::min({total / static_cast<double>(unit), std::exp2(items), input.answers.convert_to<double>()});
  return items * points > kMostSteps;
}

}  // namespace

TreeSolver* PlainSolver::tree_route(const SearchOptions& options) {
  if (options.method != Method::Auto && options.method != Method::Exact) return nullptr;
  if (!tree_solver_) tree_solver_ = TreeSolver::make(input_, control_);
  return tree_solver_->get();
}

const Instance& PlainSolver::joined() {
  if (joined_) return *joined_;
  Instance instance = input_.instance;
  instance.bodies.clear();
  for (std::size_t i = 0; i < input_.match_counts.size(); ++i) {
    const MatchCounts& counts = input_.match_counts[i];
    if (counts.matches > 0)
      instance.bodies.push_back(without_dangling_rows(input_.instance.bodies[i], counts));
  }
  return joined_.emplace(std::move(instance));
}

CoverSolution PlainSolver::solve(const Target& target, const SearchOptions& options, const Control& control,
                                 const CoverSolution* start) {
  assert(target.k.has_value() != target.budget.has_value() && target.k <= input_.removable);
  control_ = control;
  if (target.k == 0 || target.budget == 0 || input_.removable == 0) return {.method = "none"};
  if (TreeSolver* route = tree_route(options)) return route->solve(target, options);
  if (target.k) return cover_answers(joined(), input_.answers, *target.k, options, control, start);
  return cover_within_budget(joined(), input_.answers, *target.budget, options, control, start);
}

CoverCurve PlainSolver::curve(const SearchOptions& options, const Control& control) {
  control_ = control;
  if (input_.removable == 0) return {};
  TreeSolver* const route = has_long_knapsack_curve(input_) ? nullptr : tree_route(options);
  return route != nullptr ? route->curve(options) : cover_curve(joined(), input_.answers, options, control);
}

}  // namespace delprop
