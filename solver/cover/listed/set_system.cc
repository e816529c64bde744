#include "solver/cover/listed/set_system.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace delprop::cover {
namespace {

/// `counts` is all zeros, before and after.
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

SystemBuilder::SystemBuilder(Sets sets, bool merge, Worker& worker)
    : system_{.sets = std::move(sets)}, merge_(merge), worker_(worker) {}

void SystemBuilder::add_derivation(List sets) {
  worker_.spend(40);
  scratch_.clear();
  for (const SetId set : sets) {
    if (set == kNoSet || std::ranges::find(scratch_, set) != scratch_.end()) continue;
    scratch_.push_back(set);
    for (auto at = scratch_.end() - 1; at != scratch_.begin() && at[-1] > set; --at) std::swap(at[-1], *at);
  }
  is_untouchable_ = is_untouchable_ || scratch_.empty();
  derivations_.add(scratch_);
}

List SystemBuilder::joined_derivations() {
  if (derivations_.size() == 1) return derivations_[0];
  order_.resize(derivations_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(order_, [&](std::uint32_t left, std::uint32_t right) {
    worker_.spend(5);
    return std::ranges::lexicographical_compare(derivations_[left], derivations_[right]);
  });
  scratch_.clear();
  List last;
  for (const std::uint32_t at : order_) {
    const List sets = derivations_[at];
    // Whatever cuts a derivation cuts those that hold all its sets.
    if (!last.empty() && std::ranges::includes(sets, last)) continue;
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
  std::vector<std::uint32_t> counts(system_.sets.size());
  for (std::uint32_t answer = 0; answer < answers.size(); ++answer) {
    const List all = answers[answer];
    worker_.spend(5 * all.size());
    system_.most_shared.push_back(most_repeats(all, counts));
    for (auto begin = all.begin();; ++begin) {
      const auto end = std::find(begin, all.end(), kNoSet);
      system_.members.add({begin, end});
      begin = end;
      if (end == all.end()) break;
    }
    const double share = weights_[answer] / (system_.members.size() - system_.answer_starts.back());
    // On this grid, sums of shares are exact.
    system_.shares.resize(system_.members.size(), std::floor(share * 0x1p22) * 0x1p-22);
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
