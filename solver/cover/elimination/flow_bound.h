// The flow bound, a lower bound for a projection that needs no listing. Each answer spreads its weight over
// its derivations, avoiding the sets whose LP values are high, and a set's LP value rises while its load is
// above a cap times its cost. As that avoidance sharpens, LP values and weights approach the optimum of the
// linear relaxation.
#pragma once

#include <vector>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/elimination/elimination.h"

namespace delprop::cover {

class FlowBound {
 public:
  FlowBound(const Elimination& elimination, const Catalogue& catalogue);

  /// Returns the flow for the current LP values. At first all are 0, and every answer gives out its whole
  /// weight.
  Elimination::Flow flow(Worker& worker) const;
  DualSolution dual_of(const Elimination::Flow& flow) const;
  /// Sets a first guess of the cap. The best cap is the answers that a unit of cost removes at the margin.
  void set_cap(double cap) { cap_ = cap; }
  /// Proves the present bound, and moves the LP values and the cap.
  void step(Worker& worker);
  /// How far each set is deleted, from 0 to a little over 1.
  const std::vector<double>& lp_values() const { return lp_values_; }

 private:
  void steer_cap(const Elimination::Flow& flow, const Cutoff& cutoff);

  const Elimination& elimination_;
  const Sets& sets_;
  RowCounts<SetId> sets_of_rows_;
  std::vector<double> lp_values_;
  std::vector<double> moves_;  // The last change of each LP value, for momentum.
  double sharpness_ = 1;
  double cap_ = 1;
};

}  // namespace delprop::cover
