// Mean-field search, a heuristic that needs only gradients. Each set is deleted with a probability, whose
// odds grow while its marginal gain per unit of cost is among the best that the budget buys, and shrink
// otherwise. So whole regions of the data can change sides together, which single swaps would never do. A run
// ends by deleting sets in the order of their odds.
#pragma once

#include <vector>

#include "solver/cover/core/form.h"
#include "solver/cover/core/random.h"

namespace delprop::cover {

class MeanField {
 public:
  explicit MeanField(std::uint64_t seed) : random_(seed) {}

  /// Continues the current run and starts further, longer ones, until the worker's clock reaches `until`.
  void advance(const Form& form, const Candidate& best, Worker& worker, Work until);

 private:
  void start(const Sets& sets, const Candidate& best, Worker& worker);
  void step(const Form& form, Worker& worker);
  void spend_budget(const Sets& sets);

  Random random_;
  int runs_ = 0;
  int passes_left_ = 0;
  double step_ = 1;
  double budget_ = 0;
  std::vector<double> odds_;  // The odds that each set is deleted.
};

}  // namespace delprop::cover
