#include "solver/cover/network/network_tally.h"

#include <numeric>

namespace delprop::cover {

NetworkTally::NetworkTally(const Network& network, Lane& lane, double stale_share)
    : Tally(*network.sets, lane), messages_(network, lane), stale_share_(stale_share) {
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
  if (static_cast<double>(++unsettled_flips_) > stale_share_ * static_cast<double>(size_)) survivors();
}

void NetworkTally::assign(const Selection& selection) {
  lane().spend(2 * Work{sets().size()});
  for (const SetId set : difference_from(selection)) toggle(set, 0);
  for (std::size_t block = 0; block < sets().blocks(); ++block) messages_.spoil(block);
  unsettled_flips_ = 0;
  set_estimate(messages_.total());
}

void NetworkTally::add_neighbours(const Selection& /*flipped*/, Selection& neighbours) {
  neighbours.resize(sets().size());
  std::iota(neighbours.begin(), neighbours.end(), 0);
}

}  // namespace delprop::cover
