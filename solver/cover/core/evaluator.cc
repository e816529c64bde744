#include "solver/cover/core/evaluator.h"

namespace delprop::cover {

Selection Tally::selection() const {
  Selection selection;
  for (SetId set = 0; set < sets_.size(); ++set) {
    if (is_deleted(set)) selection.push_back(set);
  }
  return selection;
}

Selection Tally::difference_from(const Selection& selection) const {
  std::vector<std::uint8_t> differs = deleted_;
  for (const SetId set : selection) differs[set] ^= 1;
  Selection difference;
  for (SetId set = 0; set < sets_.size(); ++set) {
    if (differs[set] != 0) difference.push_back(set);
  }
  return difference;
}

void Tally::assign(const Selection& selection) {
  lane_.spend(2 * Work{sets_.size()});
  for (const SetId set : difference_from(selection)) flip(set);
}

Weighing Tally::weigh_survivors() {
  Weighing weighing{.total = surviving_shares(), .loads = std::vector<double>(sets_.size())};
  const std::span<const double> all = shares();
  double sum = weighing.total;
  for (SetId set = 0; set < sets_.size(); ++set) {
    if (!is_deleted(set)) sum += weighing.loads[set] = all[set];
  }
  weighing.error = doubt() * sum;
  return weighing;
}

bool Tally::offer(std::string_view method) {
  const double left = survivors();
  return lane_.aim().is_met_by(cost_, left) && lane_.offer({selection(), cost_, left, method});
}

}  // namespace delprop::cover
