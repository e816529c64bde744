// Lower bounds. Give each answer a weight from 0 to 1, and call the weight through a set its load. A
// selection removes no more weight than its loads, so the weight that is left bounds its survivors.
#pragma once

#include <map>
#include <vector>

#include "solver/cover/core/sets.h"

namespace delprop::cover {

struct Weighing {
  double total = 0;
  std::vector<double> loads;
  double error = 0;  ///< At least the rounding error of the total and all the loads together.
};

/// Every selection has at least intercept - price * cost survivors. Rounding has been allowed for.
struct Line {
  long double intercept = 0;
  long double price = 0;

  long double at(Cost cost) const { return intercept - price * static_cast<long double>(cost); }
  /// The least that the aim's cost or survivors can be.
  double bound_for(const Aim& aim) const;
};

/// The line that bounds this aim best.
Line best_line(const Weighing& weighing, const Sets& sets, const Aim& aim);
/// The best line for every budget.
std::vector<Line> all_lines(const Weighing& weighing, const Sets& sets);

/// All that is proven, as the fewest survivors that each budget can leave.
class Floor {
 public:
  void add(const std::vector<Line>& lines);
  /// Nothing within the budget leaves fewer.
  void add(Cost budget, double survivors);
  /// No set costs less.
  void set_cheapest(Cost cost) { cheapest_ = cost; }

  double least_survivors(Cost budget) const;
  /// Of leaving at most `spare` survivors, which must be fewer than the answers.
  Cost least_cost(double spare) const;
  double bound_for(const Aim& aim) const;

 private:
  Cost cheapest_ = 0;
  std::vector<Line> envelope_;    // By falling price.
  std::map<Cost, double> steps_;  // Survivors fall as budgets rise.
};

}  // namespace delprop::cover
