#include "solver/cover/core/primal_dual.h"

#include <functional>
#include <queue>
#include <utility>

namespace delprop::cover {
namespace {

using Entry = std::pair<double, SetId>;

class PrimalDual {
 public:
  explicit PrimalDual(Tally& tally)
      : tally_(tally),
        sets_(tally.sets()),
        aim_(tally.lane().aim()),
        rates_(sets_.size()),
        frozen_(sets_.size()),
        barred_(sets_.size()),
        total_rate_(tally.surviving_shares()) {
    std::vector<Entry> due;
    std::vector<Entry> largest;
    for (SetId set = 0; set < sets_.size(); ++set) {
      rates_[set] = tally.share(set);
      if (rates_[set] <= 0) continue;
      due.emplace_back(paid_at(set), set);
      largest.emplace_back(rates_[set], set);
    }
    due_ = decltype(due_)({}, std::move(due));
    largest_ = decltype(largest_)({}, std::move(largest));
  }

  void run(Chain* chain) {
    while (aim_.by_budget || (tally_.cost() < aim_.budget && !is_covered())) {
      if (!aim_.by_budget) bar_finishers();
      const SetId set = next_paid();
      if (set == kNoSet) break;
      if (aim_.by_budget && tally_.cost() + sets_.costs[set] > aim_.budget) continue;
      tally_.flip(set);
      taken_.push_back(set);
      unsettled_.push_back(set);
      if (chain != nullptr) {
        chain->survivors.push_back(tally_.survivors());
        chain->order.push_back(set);
      }
      if (taken_.size() >= next_review_ && is_hopeless()) break;
    }
    tally_.offer(kPrimalDual);
    if (finished_) {
      finished_->sets.insert(finished_->sets.end(), taken_.begin(), taken_.begin() + finished_after_);
      tally_.lane().offer(std::move(*finished_));
    }
    prove_bound();
  }

 private:
  double paid_at(SetId set) const {
    return (static_cast<double>(sets_.costs[set]) - frozen_[set]) / rates_[set];
  }
  bool is_covered() { return tally_.estimate() <= aim_.spare && tally_.survivors() <= aim_.spare; }

  /// Whether even the largest shares would pass the budget before they had removed enough.
  bool is_hopeless() {
    next_review_ = taken_.size() + taken_.size() / 8;
    if (aim_.by_budget || aim_.budget == kExactLimit) return false;
    tally_.lane().spend(20 * Work{sets_.size()});
    const double more = best_line(tally_.weigh_survivors(), sets_, aim_).bound_for(aim_);
    return static_cast<double>(tally_.cost()) + more > aim_.limit();
  }

  /// Freezes the duals of the answers that have gone since the time last moved.
  void settle() {
    if (unsettled_.empty()) return;
    const double total_rate = tally_.surviving_shares();
    total_frozen_ += (total_rate_ - total_rate) * now_;
    total_rate_ = total_rate;
    const std::span<const double> shares = tally_.shares();
    const auto update = [&, now = now_](SetId set) {
      const double rate = tally_.is_deleted(set) ? 0 : shares[set];
      frozen_[set] += (rates_[set] - rate) * now;
      rates_[set] = rate;
    };
    if (const std::optional<Selection> neighbours = tally_.neighbours_of(unsettled_)) {
      tally_.lane().spend(4 * neighbours->size());
      std::ranges::for_each(*neighbours, update);
    } else {
      tally_.lane().spend(sets_.size());
      for (SetId set = 0; set < sets_.size(); ++set) update(set);
    }
    unsettled_.clear();
  }

  SetId next_paid() {
    while (!due_.empty()) {
      tally_.lane().spend(kHeapStepWork);
      const auto [noted, set] = due_.top();
      due_.pop();
      if (barred_[set] || rates_[set] <= 0) continue;
      if (paid_at(set) > now_) settle();
      if (rates_[set] <= 0) continue;
      const double time = paid_at(set);
      if (time > std::max(noted, now_)) {
        due_.emplace(time, set);
        continue;
      }
      now_ = std::max(now_, time);
      if (tally_.share(set) > 0) return set;
    }
    return kNoSet;
  }

  void bar_finishers() {
    if (tally_.is_grouped()) return;
    while (!largest_.empty() && tally_.estimate() - largest_.top().first <= aim_.spare) {
      tally_.lane().spend(kHeapStepWork);
      const SetId set = largest_.top().second;
      largest_.pop();
      const double survivors = tally_.survivors();
      const double gain = tally_.is_deleted(set) ? 0 : tally_.stake(set);
      if (survivors - gain > aim_.spare) {
        if (gain > 0) largest_.emplace(gain, set);
      } else {
        barred_[set] = tally_.cost() + sets_.costs[set] > aim_.budget || try_to_finish(set);
      }
    }
  }

  /// Counts, since a stake is only an upper bound where a set fills several atoms of an answer.
  bool try_to_finish(SetId set) {
    tally_.flip(set);
    const Candidate candidate{{set}, tally_.cost(), tally_.survivors(), kPrimalDual};
    tally_.flip(set);
    tally_.survivors();
    if (candidate.survivors > aim_.spare * (1 - 4 * aim_.doubt)) return false;
    aim_.tighten(candidate);
    finished_ = candidate;
    finished_after_ = static_cast<std::ptrdiff_t>(taken_.size());
    return true;
  }

  /// An answer's dual, divided by the time, is a weight from 0 to 1.
  void prove_bound() {
    if (now_ <= 0) return;
    settle();
    Weighing weighing{.total = total_rate_ + total_frozen_ / now_, .loads = rates_};
    double sum = weighing.total;
    for (SetId set = 0; set < sets_.size(); ++set) sum += weighing.loads[set] += frozen_[set] / now_;
    const double steps = static_cast<double>(taken_.size()) + 4;
    weighing.error = steps * (tally_.doubt() + 0x1p-50) * sum;
    tally_.lane().prove(weighing, sets_);
  }

  Tally& tally_;
  const Sets& sets_;
  Aim aim_;
  double now_ = 0;
  // By time `now_`, a set has been paid rate * now_ + frozen.
  std::vector<double> rates_;
  std::vector<double> frozen_;
  std::vector<bool> barred_;
  double total_rate_;
  double total_frozen_ = 0;
  // Both hold optimistic keys, which are checked when they come to the top.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> due_;
  std::priority_queue<Entry> largest_;
  Selection taken_;
  std::size_t next_review_ = 64;
  Selection unsettled_;

  std::optional<Candidate> finished_;  // Holds only its last set until the end.
  std::ptrdiff_t finished_after_ = 0;
};

}  // namespace

void run_primal_dual(Tally& tally, Chain* chain) {
  PrimalDual(tally).run(chain);
}

}  // namespace delprop::cover
