// The linear relaxation: the fewest survivors for a budget, when sets can be deleted in part. It is solved by
// the primal-dual hybrid gradient method, with diagonal steps, Halpern's anchoring and restarts. Every dual
// iterate is a dual solution, so the bound is sound however far it is from converging.
#pragma once

#include <vector>

#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

class Relaxation {
 public:
  Relaxation(const SetSystem& system, const Selection& start);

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
    std::vector<float> weights;  // Of each element, in units of its share.
    std::vector<double> loads;
  };

  void step(Worker& worker);
  void step_lp_values(double pull);
  void step_weights(Worker& worker, float pull);
  void limit_weights(std::uint32_t answer);
  void restart(Worker& worker);
  void certify(Worker& worker);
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
