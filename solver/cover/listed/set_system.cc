#include "solver/cover/listed/set_system.h"

#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

namespace delprop::cover {
namespace {

/// Returns how often the most frequent set occurs. `counts` is scratch space, which is all zeros before and
/// after.
std::uint32_t most_repeats(List sets, std::vector<std::uint32_t>& counts) {
  std::uint32_t most = 0;
  for (const SetId set : sets) {
    if (set != kNoSet) most = std::max(most, ++counts[set]);
  }
  for (const SetId set : sets) {
    if (set != kNoSet) counts[set] = 0;
  }
  return most;
}

}  // namespace

double expected_survivors(const SetSystem& system, std::span<const double> keep, std::span<double> gains,
                          Worker& worker) {
  assert(keep.size() == system.sets.size() && gains.size() == system.sets.size());
  // Each set first collects its gain times its chance, which is the same for all the sets of an element.
  std::vector<double> scaled(gains.size());
  std::vector<double> alive;
  double survivors = system.untouchable;
  const auto chance_of = [&](List members) {
    double chance = 1;
    for (const SetId set : members) chance *= keep[set];
    return chance;
  };
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    const auto elements = system.elements_of(answer);
    if (elements.size() == 1) {
      const List members = system.members[elements[0]];
      worker.spend(1 + members.size());
      const double weight = system.weight(answer) * chance_of(members);
      survivors += weight;
      for (const SetId set : members) scaled[set] += weight;
      continue;
    }
    worker.spend(10 + 6 * elements.size());
    alive.clear();
    double gone = system.weight(answer);
    for (const std::uint32_t element : elements) {
      alive.push_back(chance_of(system.members[element]));
      gone *= 1 - alive.back();
    }
    survivors += system.weight(answer) - gone;
    if (gone < 1e-12) continue;
    for (std::size_t at = 0; at < alive.size(); ++at) {
      const double weight = gone * alive[at] / (1 - alive[at]);
      for (const SetId set : system.members[elements[0] + at]) scaled[set] += weight;
    }
  }
  for (SetId set = 0; set < gains.size(); ++set) gains[set] += scaled[set] / keep[set];
  return survivors;
}

SystemBuilder::SystemBuilder(Sets sets, bool merge, Worker& worker)
    : system_{.sets = std::move(sets)}, merge_(merge), worker_(worker) {}

void SystemBuilder::add_derivation(List sets) {
  worker_.spend(40);
  scratch_.clear();
  for (const SetId set : sets) {
    if (set == kNoSet) continue;
    const auto place =
        scratch_.empty() || scratch_.back() < set ? scratch_.end() : std::ranges::lower_bound(scratch_, set);
    if (place == scratch_.end() || *place != set) scratch_.insert(place, set);
  }
  is_untouchable_ = is_untouchable_ || scratch_.empty();
  derivations_.add(scratch_);
}

/// Drops each derivation that contains another, since whatever cuts the shorter one cuts it too. A derivation
/// that stays is filed under its rarest set, where the longer ones look for it.
void SystemBuilder::drop_supersets() {
  const auto length = [&](std::uint32_t at) { return derivations_[at].size(); };
  const auto [shortest, longest] = std::ranges::minmax(order_, {}, length);
  if (length(shortest) == length(longest)) return;
  counts_.resize(system_.sets.size());
  watchers_.resize(system_.sets.size());
  for (const std::uint32_t at : order_) {
    for (const SetId set : derivations_[at]) ++counts_[set];
  }
  std::ranges::sort(order_, {}, length);
  std::erase_if(order_, [&, most = length(longest)](std::uint32_t at) {
    const List sets = derivations_[at];
    for (const SetId set : sets) {
      worker_.spend(10 + 5 * watchers_[set].size());
      const auto is_inside = [&](std::uint32_t other) {
        return std::ranges::includes(sets, derivations_[other]);
      };
      if (std::ranges::any_of(watchers_[set], is_inside)) return true;
    }
    if (sets.size() < most)
      watchers_[std::ranges::min(sets, {}, [&](SetId set) { return counts_[set]; })].push_back(at);
    return false;
  });
  for (std::uint32_t at = 0; at < derivations_.size(); ++at) {
    for (const SetId set : derivations_[at]) {
      counts_[set] = 0;
      watchers_[set].clear();
    }
  }
}

List SystemBuilder::joined_derivations() {
  if (derivations_.size() == 1) return derivations_[0];
  order_.resize(derivations_.size());
  std::iota(order_.begin(), order_.end(), 0);
  drop_supersets();
  std::ranges::sort(order_, [&](std::uint32_t left, std::uint32_t right) {
    worker_.spend(5);
    return std::ranges::lexicographical_compare(derivations_[left], derivations_[right]);
  });
  scratch_.clear();
  List last;
  for (const std::uint32_t at : order_) {
    const List sets = derivations_[at];
    if (std::ranges::equal(sets, last)) continue;
    if (!last.empty()) {
      scratch_.push_back(kNoSet);
      is_grouped_ = true;
    }
    scratch_.insert(scratch_.end(), sets.begin(), sets.end());
    last = sets;
  }
  return scratch_;
}

void SystemBuilder::end_answer(double weight) {
  if (derivations_.size() == 0) return;
  assert(weight > 0);
  system_.total += weight;
  if (is_untouchable_) {
    system_.untouchable += weight;
  } else if (merge_) {
    const std::uint32_t answer = merged_.number(joined_derivations());
    if (answer == weights_.size()) weights_.push_back(0);
    weights_[answer] += weight;
  } else {
    unmerged_.add(joined_derivations());
    weights_.push_back(weight);
  }
  derivations_.clear();
  is_untouchable_ = false;
}

void SystemBuilder::split_answers(const Lists& answers) {
  system_.answer_starts.push_back(0);
  counts_.resize(system_.sets.size());
  // On this grid, sums of shares are exact.
  const double grid = std::ldexp(1.0, std::max(-22, std::ilogb(system_.total) - 51));
  for (std::uint32_t answer = 0; answer < answers.size(); ++answer) {
    const List all = answers[answer];
    worker_.spend(5 * all.size());
    system_.most_shared.push_back(most_repeats(all, counts_));
    for (auto begin = all.begin();; ++begin) {
      const auto end = std::find(begin, all.end(), kNoSet);
      system_.members.add({begin, end});
      begin = end;
      if (end == all.end()) break;
    }
    const double share = weights_[answer] / (system_.members.size() - system_.answer_starts.back());
    if (share < grid) system_.excess_shares += grid * static_cast<double>(all.size());
    system_.shares.resize(system_.members.size(), std::max(1.0, std::floor(share / grid)) * grid);
    system_.answer_of.resize(system_.members.size(), answer);
    system_.answer_starts.push_back(system_.members.size());
  }
  system_.answer_weights = std::move(weights_);
}

SetSystem SystemBuilder::finish() && {
  Lists answers = merge_ ? std::move(merged_).take_lists() : std::move(unmerged_);
  if (is_grouped_) {
    split_answers(std::exchange(answers, {}));
  } else {
    system_.members = std::move(answers);
    system_.shares = std::move(weights_);
  }
  system_.elements = system_.members.transposed(system_.sets.size(), [&] { worker_.spend(10); });
  return std::move(system_);
}

}  // namespace delprop::cover
