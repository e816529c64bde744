#include "solver/cover/core/primal_dual.h"

#include <cassert>
#include <functional>
#include <queue>
#include <utility>

namespace delprop::cover {
namespace {

using Entry = std::pair<double, SetId>;

class PrimalDual {
 public:
  explicit PrimalDual(Evaluator& evaluator)
      : evaluator_(evaluator),
        sets_(evaluator.sets()),
        cutoff_(evaluator.worker().cutoff()),
        rates_(sets_.size()),
        frozen_(sets_.size()),
        barred_(sets_.size()),
        total_rate_(evaluator.surviving_shares()) {
    std::vector<Entry> due;
    std::vector<Entry> largest;
    for (SetId set = 0; set < sets_.size(); ++set) {
      rates_[set] = evaluator.share(set);
      if (rates_[set] <= 0) continue;
      due.emplace_back(paid_at(set), set);
      largest.emplace_back(rates_[set], set);
    }
    due_ = decltype(due_)({}, std::move(due));
    largest_ = decltype(largest_)({}, std::move(largest));
  }

  void run(Chain* chain) {
    while (cutoff_.by_budget || (evaluator_.cost() < cutoff_.budget && !is_covered())) {
      if (!cutoff_.by_budget) bar_finishers();
      const SetId set = next_paid();
      if (set == kNoSet) break;
      if (cutoff_.by_budget && evaluator_.cost() + sets_.costs[set] > cutoff_.budget) continue;
      evaluator_.flip(set);
      taken_.push_back(set);
      unsettled_.push_back(set);
      if (chain != nullptr) {
        chain->survivors.push_back(evaluator_.survivors());
        chain->order.push_back(set);
      }
      if (taken_.size() >= next_review_ && is_hopeless()) break;
    }
    evaluator_.offer(kPrimalDual);
    if (finished_) {
      finished_->sets.insert(finished_->sets.end(), taken_.begin(), taken_.begin() + finished_after_);
      evaluator_.worker().offer(std::move(*finished_));
    }
    prove_bound();
  }

 private:
  /// Returns the time at which the set will be paid for, if its rate stays as it is.
  double paid_at(SetId set) const {
    return (static_cast<double>(sets_.costs[set]) - frozen_[set]) / rates_[set];
  }
  bool is_covered() {
    return evaluator_.estimate() <= cutoff_.max_survivors && evaluator_.survivors() <= cutoff_.max_survivors;
  }

  /// Whether a lower bound on the cost of finishing shows that this run cannot beat the cutoff.
  bool is_hopeless() {
    next_review_ = taken_.size() + taken_.size() / 8;
    if (cutoff_.by_budget || cutoff_.budget == kExactLimit) return false;
    evaluator_.worker().spend(20 * Work{sets_.size()});
    const double more = best_line(evaluator_.dual_of_survivors(), sets_, cutoff_).bound_for(cutoff_);
    return static_cast<double>(evaluator_.cost()) + more > cutoff_.limit();
  }

  /// Freezes the duals of the answers that have gone since the time last moved.
  void settle() {
    if (unsettled_.empty()) return;
    const double total_rate = evaluator_.surviving_shares();
    total_frozen_ += (total_rate_ - total_rate) * now_;
    total_rate_ = total_rate;
    const std::span<const double> shares = evaluator_.shares();
    const auto update = [&, now = now_](SetId set) {
      const double rate = evaluator_.is_deleted(set) ? 0 : shares[set];
      frozen_[set] += (rates_[set] - rate) * now;
      rates_[set] = rate;
    };
    if (const std::optional<Selection> neighbours = evaluator_.neighbours_of(unsettled_)) {
      evaluator_.worker().spend(4 * neighbours->size());
      std::ranges::for_each(*neighbours, update);
    } else {
      evaluator_.worker().spend(sets_.size());
      for (SetId set = 0; set < sets_.size(); ++set) update(set);
    }
    unsettled_.clear();
  }

  /// Advances the time until the next set is paid for, and returns that set, or kNoSet if none is left.
  SetId next_paid() {
    while (!due_.empty()) {
      evaluator_.worker().spend(kHeapStepWork);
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
      if (evaluator_.share(set) > 0) return set;
    }
    return kNoSet;
  }

  /// Bars each set that would finish the cover by itself, after noting the solution that it gives.
  void bar_finishers() {
    if (evaluator_.is_grouped()) return;
    while (!largest_.empty() && evaluator_.estimate() - largest_.top().first <= cutoff_.max_survivors) {
      evaluator_.worker().spend(kHeapStepWork);
      const SetId set = largest_.top().second;
      largest_.pop();
      const double survivors = evaluator_.survivors();
      const double gain = evaluator_.is_deleted(set) ? 0 : evaluator_.gain(set);
      if (survivors - gain > cutoff_.max_survivors) {
        if (gain > 0) largest_.emplace(gain, set);
      } else {
        barred_[set] = evaluator_.cost() + sets_.costs[set] > cutoff_.budget || try_to_finish(set);
      }
    }
  }

  /// Says whether deleting `set` finishes the cover, and if so notes that solution. It counts the survivors,
  /// since a marginal gain is only an upper bound where a set fills several atoms of an answer.
  bool try_to_finish(SetId set) {
    evaluator_.flip(set);
    const Candidate candidate{{set}, evaluator_.cost(), evaluator_.survivors(), kPrimalDual};
    evaluator_.flip(set);
    evaluator_.survivors();
    if (candidate.survivors > cutoff_.safe_survivors()) return false;
    cutoff_.tighten(candidate);
    finished_ = candidate;
    finished_after_ = static_cast<std::ptrdiff_t>(taken_.size());
    return true;
  }

  /// Proves the bound from the duals. Divided by the time, they are weights from 0 to 1, as bounds.h
  /// requires.
  void prove_bound() {
    if (now_ <= 0) return;
    settle();
    DualSolution dual{.total = total_rate_ + total_frozen_ / now_, .loads = rates_};
    double sum = dual.total;
    for (SetId set = 0; set < sets_.size(); ++set) {
      dual.loads[set] += frozen_[set] / now_;
      sum += dual.loads[set];
    }
    const double steps = static_cast<double>(taken_.size()) + 4;
    dual.error = steps * (evaluator_.relative_error() + 0x1p-50) * sum + evaluator_.excess_shares();
    evaluator_.worker().prove(dual, sets_, kPrimalDual);
  }

  Evaluator& evaluator_;
  const Sets& sets_;
  Cutoff cutoff_;
  double now_ = 0;
  // By time `now_`, a set has been paid rate * now_ + frozen.
  std::vector<double> rates_;
  std::vector<double> frozen_;
  std::vector<bool> barred_;
  double total_rate_;
  double total_frozen_ = 0;
  // The sets by the time at which they are paid for, and by their gain. Both queues hold optimistic keys,
  // which are checked when they come to the top.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> due_;
  std::priority_queue<Entry> largest_;
  Selection taken_;
  std::size_t next_review_ = 64;
  Selection unsettled_;  // The sets taken since the last settle().

  /// The best solution from try_to_finish(). It holds only its last set until the end of the run.
  std::optional<Candidate> finished_;
  std::ptrdiff_t finished_after_ = 0;  // How many of `taken_` belong to `finished_`.
};

}  // namespace

void run_primal_dual(Evaluator& evaluator, Chain* chain) {
  assert(evaluator.cost() == 0);
  PrimalDual(evaluator).run(chain);
}

}  // namespace delprop::cover
