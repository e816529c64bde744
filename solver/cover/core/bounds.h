// Lower bounds by weak duality.
//
// A dual solution gives each derivation a weight, such that those of one answer add up to at most the
// answer's own. Let W be their total, and let a set's load be the weight of the derivations through it. A
// removed answer has a deleted set in each of its derivations, so for every selection
//
//   survivors >= W - the sum of the loads of the deleted sets.
//
// The cheapest way to bring the right side down to the survivors allowed is a fractional knapsack, and its
// cost is the bound. This holds for any weights, so the ways of finding them need not converge to be sound.
// None can pass the linear relaxation; only cuts and branching go further.
#pragma once

#include <map>
#include <vector>

#include "solver/cover/core/sets.h"

namespace delprop::cover {

struct DualSolution {
  double total = 0;
  std::vector<double> loads;
  double error = 0;  ///< An upper bound on the rounding error of the total and all the loads together.
};

/// Every selection has at least intercept - multiplier * cost survivors. Rounding has been allowed for.
struct Line {
  long double intercept = 0;
  long double multiplier = 0;

  long double at(Cost cost) const { return intercept - multiplier * static_cast<long double>(cost); }
  /// Returns the lower bound that this line gives on the cutoff's objective.
  double bound_for(const Cutoff& cutoff) const;
};

/// Returns the line from the dual solution that gives the highest bound on the cutoff's objective.
Line best_line(const DualSolution& dual, const Sets& sets, const Cutoff& cutoff);
/// Returns the dual solution's best line for every budget, ordered by falling multiplier.
std::vector<Line> all_lines(const DualSolution& dual, const Sets& sets);

/// The upper envelope of all proven bounds: for each budget, a lower bound on the survivors.
class BoundEnvelope {
 public:
  /// Adds lines, which must be ordered by falling multiplier.
  void add(const std::vector<Line>& lines);
  /// Records that no selection within `budget` leaves fewer than `survivors`.
  void add(Cost budget, double survivors);
  /// Records the cost of the cheapest set, which is a lower bound on any selection that is not empty.
  void set_cheapest(Cost cost) { cheapest_ = cost; }

  double least_survivors(Cost budget) const;
  /// Returns a lower bound on the cost of leaving at most `max_survivors`, which must be fewer than the
  /// answers.
  Cost least_cost(double max_survivors) const;
  double bound_for(const Cutoff& cutoff) const;

 private:
  Cost cheapest_ = 0;
  std::vector<Line> envelope_;    // The lines are ordered by falling multiplier.
  std::map<Cost, double> steps_;  // Bounds on the survivors at single budgets. They fall as budgets rise.
};

}  // namespace delprop::cover
