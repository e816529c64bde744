#include "solver/cover/listed/listed_tally.h"

namespace delprop::cover {

ListedTally::ListedTally(const SetSystem& system, Lane& lane)
    : Tally(system.sets, lane),
      system_(system),
      hits_(system.members.size()),
      shares_(system.sets.size()),
      surviving_shares_(system.untouchable) {
  set_estimate(system.total);
  for (std::uint32_t element = 0; element < system.members.size(); ++element) {
    lane.spend(5);
    surviving_shares_ += system.shares[element];
    for (const SetId set : system.members[element]) shares_[set] += system.shares[element];
  }
  if (!system.is_grouped()) return;
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    uncut_.push_back(system.answer_starts[answer + 1] - system.answer_starts[answer]);
  }
}

double ListedTally::grouped_stake(SetId set) {
  const List elements = system_.elements[set];
  lane().spend(5 + 5 * elements.size());
  const std::uint32_t own_hits = is_deleted(set) ? 1 : 0;
  double stake = 0;
  for (auto element = elements.begin(); element != elements.end();) {
    const std::uint32_t answer = system_.answer_of[*element];
    std::uint32_t decided = 0;  // Elements that this set alone cuts, or would.
    for (; element != elements.end() && system_.answer_of[*element] == answer; ++element) {
      decided += hits_[*element].count == own_hits ? 1 : 0;
    }
    if (decided > 0 && uncut_[answer] == (is_deleted(set) ? 0 : decided))
      stake += system_.answer_weights[answer];
  }
  return stake;
}

void ListedTally::flip(SetId set) {
  const List elements = system_.elements[set];
  lane().spend(20 + 8 * elements.size());
  const bool deleting = !is_deleted(set);
  const double own_share = shares_[set];
  const double sign = deleting ? -1 : 1;
  const bool grouped = is_grouped();
  record_flip(set, stake(set));
  for (const std::uint32_t element : elements) {
    Hits& hits = hits_[element];
    const std::uint32_t other_hits = deleting ? hits.count++ : --hits.count;
    const SetId other_sets = deleting ? hits.sets : hits.sets ^ set;
    hits.sets ^= set;
    if (other_hits == 1) {
      shares_[other_sets] += sign * system_.shares[element];
    } else if (other_hits == 0) {
      const double change = sign * system_.shares[element];
      for (const SetId member : system_.members[element]) shares_[member] += change;
      if (grouped) uncut_[system_.answer_of[element]] += deleting ? -1 : 1;
    }
  }
  shares_[set] = own_share;
  surviving_shares_ += sign * own_share;
}

std::optional<Selection> ListedTally::neighbours_of(const Selection& flipped) const {
  Selection neighbours;
  for (const SetId set : flipped) {
    for (const std::uint32_t element : system_.elements[set]) {
      const List members = system_.members[element];
      neighbours.insert(neighbours.end(), members.begin(), members.end());
    }
  }
  return neighbours;
}

}  // namespace delprop::cover
