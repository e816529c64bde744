// The linear relaxation of a program, by the primal-dual hybrid gradient method with the restarts and
// the primal weight of PDLP (Applegate and others, arXiv:2106.04756). It need not converge to give a bound.
#pragma once

#include <vector>

#include "solver/mip/program.h"

namespace delprop::mip {

class FirstOrderMethod {
 public:
  /// `program` must outlive this object.
  explicit FirstOrderMethod(const Program& program);

  /// Runs up to the next restart. Says whether the bound reached differs noticeably from the best one before.
  bool run_epoch(const Spend& spend);
  const std::vector<double>& values() const { return values_; }
  const LagrangianBound& best() const { return best_; }

 private:
  void step(std::vector<double>& slopes);

  const Program& program_;
  std::vector<double> values_;
  std::vector<double> multipliers_;
  std::vector<double> extrapolated_;
  std::vector<double> value_steps_;
  std::vector<double> multiplier_steps_;
  double primal_weight_ = 0;
  int epoch_length_ = 30;
  LagrangianBound best_;
};

}  // namespace delprop::mip
