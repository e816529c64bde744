#include "solver/cover/junction_tree/tree_evaluator.h"

namespace delprop::cover {

NetworkTally::NetworkTally(const Network& network, Lane& lane)
    : Tally(*network.sets, lane), messages_(network, lane) {
  set_estimate(network.answers);
}

double NetworkTally::doubt() const {
  return messages_.network().answers < double{kExactLimit} ? 0 : messages_.network().rounding();
}

double NetworkTally::survivors() {
  if (is_settled() && doubt() == 0) return estimate();
  if (!is_settled()) messages_.spoil(unsettled_block_);
  unsettled_flips_ = 0;
  set_estimate(messages_.total());
  return estimate();
}

void NetworkTally::toggle(SetId set, double stake) {
  messages_.factors()[set] = is_deleted(set) ? 1 : 0;
  size_ = is_deleted(set) ? size_ - 1 : size_ + 1;
  record_flip(set, stake);
}

void NetworkTally::flip(SetId set) {
  const std::size_t block = sets().block_of(set);
  if (!is_settled() && block != unsettled_block_) survivors();
  toggle(set, stake(set));
  if (!messages_.network().tangled[block]) {
    messages_.spoil(block);
    return;
  }
  unsettled_block_ = block;
  if (++unsettled_flips_ > size_ >> *run_precision()) survivors();
}

void NetworkTally::assign(const Selection& selection) {
  lane().spend(2 * Work{sets().size()});
  for (const SetId set : difference_from(selection)) toggle(set, 0);
  for (std::size_t block = 0; block < sets().blocks(); ++block) messages_.spoil(block);
  unsettled_flips_ = 0;
  set_estimate(messages_.total());
}

std::span<const double> NetworkTally::shares() {
  std::span<const double> slopes;
  for (std::size_t block = 0; block < sets().blocks(); ++block) slopes = messages_.slopes(block);
  return slopes;
}

}  // namespace delprop::cover
