// The linear relaxation: the fewest survivors for a budget, when sets can be deleted in part. It is solved by
// the primal-dual hybrid gradient method, with diagonal steps, Halpern's anchoring and restarts. Every dual
// iterate is a dual solution, so the bound is sound however far it is from converging.
//
// solver/mip has the same method for any program. This one keeps the budget by projection and never stores
// the matrix, and a search with it proves the benchmark's open routes several times sooner.
#pragma once

#include <utility>
#include <vector>

#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

class Relaxation {
 public:
  /// A point from which to go on. The weights of the elements are in units of their shares.
  struct Start {
    std::vector<double> lp_values;
    std::vector<float> weights;
    double multiplier = 0;
    double balance = 1;
  };

  Relaxation(const SetSystem& system, Start start);
  Relaxation(const SetSystem& system, const Selection& start);

  /// For a node of a search tree: takes steps while they promise to show that the budget must leave more than
  /// `spare` survivors. Proves nothing, and returns the best line.
  Line refute(Cost budget, double spare, Worker& worker);
  Start state() && { return {std::move(next_.lp_values), std::move(next_.weights), multiplier_, balance_}; }

  /// Takes steps and proves their bounds, until the worker's clock reaches `until` or is_solved().
  void advance(Worker& worker, Work until);
  /// Whether more steps could not raise the bound.
  bool is_solved() const { return is_solved_; }
  /// How far each set is deleted, from 0 to 1.
  const std::vector<double>& lp_values() const { return next_.lp_values; }
  /// The one with the best bound so far.
  const DualSolution& dual() const { return best_; }
  /// Answers for each unit of cost, at the margin.
  double multiplier() const { return multiplier_; }

 private:
  struct Point {
    std::vector<double> lp_values;
    std::vector<float> weights;  // Each element's weight, in units of its share.
    std::vector<double> loads;
  };

  void step(Worker& worker);
  void step_lp_values(double pull);
  void step_weights(Worker& worker, float pull);
  void limit_weights(std::uint32_t answer);
  void restart(Worker& worker);
  DualSolution current_dual(Worker& worker) const;
  void keep_if_best(const Line& line, DualSolution dual);
  void check_convergence(Worker& worker);
  double survivors() const;

  const SetSystem& system_;
  Selection active_;           // The sets that have elements.
  std::vector<double> steps_;  // For each set, one over its load when all weights are 1.
  Point point_;
  Point anchor_;
  Point next_;  // Feasible, unlike `point_`.
  std::vector<float> reflected_;
  double budget_ = 0;
  double multiplier_ = 0;
  double balance_ = 1;  // Lengthens the dual steps and shortens the primal ones.
  int steps_in_all_ = 0;
  int steps_since_restart_ = 0;
  DualSolution best_;
  Line best_line_;
  bool is_solved_ = false;
};

}  // namespace delprop::cover
