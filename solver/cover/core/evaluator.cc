#include "solver/cover/core/evaluator.h"

#include <cassert>

namespace delprop::cover {

Selection Evaluator::selection() const {
  Selection selection;
  for (SetId set = 0; set < sets_.size(); ++set) {
    if (is_deleted(set)) selection.push_back(set);
  }
  return selection;
}

Selection Evaluator::difference_from(const Selection& selection) const {
  std::vector<std::uint8_t> differs = deleted_;
  for (const SetId set : selection) differs[set] ^= 1;
  Selection difference;
  for (SetId set = 0; set < sets_.size(); ++set) {
    if (differs[set] != 0) difference.push_back(set);
  }
  return difference;
}

void Evaluator::assign(const Selection& selection) {
  worker_.spend(2 * Work{sets_.size()});
  for (const SetId set : difference_from(selection)) flip(set);
}

DualSolution Evaluator::dual_of_survivors() {
  DualSolution dual{.total = surviving_shares(), .loads = std::vector<double>(sets_.size())};
  const std::span<const double> all = shares();
  double sum = dual.total;
  for (SetId set = 0; set < sets_.size(); ++set) {
    if (is_deleted(set)) continue;
    dual.loads[set] = all[set];
    sum += all[set];
  }
  dual.error = relative_error() * sum + excess_shares();
  return dual;
}

bool Evaluator::offer(std::string_view method) {
  const double left = survivors();
  assert(cost_ >= 0);
  return worker_.cutoff().is_met_by(cost_, left) && worker_.offer({selection(), cost_, left, method});
}

}  // namespace delprop::cover
