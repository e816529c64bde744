// A bound for a projection without listing. Each answer spreads its weight over its derivations, shunning
// the sets that are deleted to a high degree, and a set's degree rises while its load is above a cap times
// its cost. As the shunning sharpens, degrees and weights approach the optimum of the linear relaxation.
#pragma once

#include <vector>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/elimination/elimination.h"

namespace delprop::cover {

class FlowBound {
 public:
  FlowBound(const Funnel& funnel, const Catalogue& catalogue);

  /// For the present degrees. At first all are 0, and every answer weighs 1.
  Funnel::Flow flow(Lane& lane) const;
  Weighing weighing_of(const Funnel::Flow& flow) const;
  /// The best cap is the answers that a unit of cost removes at the margin; this is a first guess.
  void set_cap(double cap) { cap_ = cap; }
  /// Proves the present bound, and moves the degrees and the cap.
  void step(Lane& lane);
  /// How far each set is deleted, from 0 to a little over 1.
  const std::vector<double>& degrees() const { return degrees_; }

 private:
  void steer_cap(const Funnel::Flow& flow, const Aim& aim);

  const Funnel& funnel_;
  const Sets& sets_;
  RowCounts<SetId> sets_of_rows_;
  std::vector<double> degrees_;
  std::vector<double> moves_;  // The last change of each degree.
  double sharpness_ = 1;
  double cap_ = 1;
};

}  // namespace delprop::cover
