// The linear relaxation: the fewest survivors for a budget, when sets can be deleted in part. It is solved by
// the primal-dual hybrid gradient method, with diagonal steps, Halpern's anchoring and restarts. Every dual
// iterate is a dual solution, so the bound is sound however far it is from converging.
//
// solver/mip/first_order.h has the same method for any program. This version enforces the budget by
// projection and never stores the matrix, which makes the search several times faster on the benchmark's open
// routes.
#pragma once

#include <utility>
#include <vector>

#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

class Relaxation {
 public:
  /// A point from which to continue. The weights of the elements are in units of their shares.
  struct Start {
    std::vector<double> lp_values;
    std::vector<float> weights;
    double multiplier = 0;
    double balance = 1;
  };

  Relaxation(const SetSystem& system, Start start);
  Relaxation(const SetSystem& system, const Selection& start);

  /// Tries to show that every selection within `budget` leaves more than `max_survivors`, and takes steps for
  /// as long as that looks likely. Returns the best line. It tells the worker of no bound, since it serves a
  /// node of a search tree.
  Line refute(Cost budget, double max_survivors, Worker& worker);
  Start state() && { return {std::move(next_.lp_values), std::move(next_.weights), multiplier_, balance_}; }

  /// Takes steps and proves their bounds, until the worker's clock reaches `until` or is_solved().
  void advance(Worker& worker, Work until);
  /// Whether more steps could not raise the bound.
  bool is_solved() const { return is_solved_; }
  /// How far each set is deleted, from 0 to 1.
  const std::vector<double>& lp_values() const { return next_.lp_values; }
  /// The dual solution with the best bound so far.
  const DualSolution& dual() const { return best_; }
  /// The budget's Lagrange multiplier: the answers that a unit of cost removes at the margin.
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
  Point point_;                // The iterate, which reflection may take outside the feasible region.
  Point anchor_;               // The iterate at the last restart.
  Point next_;                 // The result of the last plain step, which is feasible.
  std::vector<float> reflected_;
  double budget_ = 0;
  double multiplier_ = 0;
  double balance_ = 1;  // A higher balance lengthens the dual steps and shortens the primal ones.
  int steps_in_all_ = 0;
  int steps_since_restart_ = 0;
  DualSolution best_;
  Line best_line_;
  bool is_solved_ = false;
};

}  // namespace delprop::cover
