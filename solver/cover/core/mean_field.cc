#include "solver/cover/core/mean_field.h"

#include <cmath>
#include <numbers>

namespace delprop::cover {
namespace {

constexpr double kHighestOdds = 1e5;
constexpr int kFirstPasses = 24;
constexpr int kMostDoublings = 5;
constexpr Work kSetWork = 50;

}  // namespace

void MeanField::advance(const Form& form, const Candidate& best, Worker& worker, Work until) {
  while (worker.clock() < until) {
    if (passes_left_ == 0) start(form.sets(), best, worker);
    step(form, worker);
    if (--passes_left_ > 0) continue;
    worker.spend(100 * odds_.size());
    form.offer_prefix(sets_by_score(odds_), name_of(Technique::MeanField), worker);
  }
}

/// Starts a run. Runs alternate between even odds and odds that favour the sets of the best solution.
void MeanField::start(const Sets& sets, const Candidate& best, Worker& worker) {
  const int run = runs_++;
  passes_left_ = kFirstPasses << std::min(kMostDoublings, (run + 1) / 2);
  step_ = std::min(2.0, 16 / std::sqrt(passes_left_)) * random_.between(0.7, 1.3);
  budget_ = static_cast<double>(std::max<Cost>(1, worker.cutoff().budget));
  odds_.resize(sets.size());
  for (double& odds : odds_) odds = random_.between(0.9, 1.1);
  if (run % 2 == 0 && run > 0) {
    const double lean = std::exp(random_.between(2, 6));
    for (const SetId set : best.sets) odds_[set] *= lean;
  }
  spend_budget(sets);
}

void MeanField::step(const Form& form, Worker& worker) {
  const Sets& sets = form.sets();
  worker.spend(200 + kSetWork * sets.size());
  std::vector<double> keep(sets.size());
  for (SetId set = 0; set < sets.size(); ++set)
    keep[set] = std::clamp(1 / (1 + odds_[set]), kLeastChance, 1 - kLeastChance);
  DualSolution gains{.loads = std::vector<double>(sets.size())};
  const double survivors = form.gradient(keep, gains.loads, random_.next(), worker);
  const Cutoff within{.by_budget = true, .budget = std::llround(budget_)};
  const auto threshold = static_cast<double>(best_line(gains, sets, within).multiplier);
  if (threshold <= 0) return;
  const double most = std::exp(step_);
  for (SetId set = 0; set < sets.size(); ++set) {
    const double ratio = gains.loads[set] / (threshold * static_cast<double>(sets.costs[set]));
    const double factor = ratio >= std::numbers::e       ? most
                          : ratio * std::numbers::e <= 1 ? 1 / most
                                                         : std::pow(ratio, step_);
    odds_[set] = std::clamp(odds_[set], 1 / (kHighestOdds * kHighestOdds), kHighestOdds) * factor;
  }
  if (const Cutoff& cutoff = worker.cutoff(); !cutoff.by_budget) {
    const double wanted = budget_ + std::clamp(0.3 * (survivors - cutoff.max_survivors) / threshold,
                                               -0.1 * budget_, 0.1 * budget_);
    budget_ = std::max({1.0, worker.bound(), std::min(wanted, static_cast<double>(cutoff.budget))});
  }
  spend_budget(sets);
}

/// Scales all the odds so that the expected cost is the budget, by Newton's method on the scale's logarithm.
void MeanField::spend_budget(const Sets& sets) {
  double scale = 1;
  for (int tries = 0; tries < 12; ++tries) {
    double excess = -budget_;
    double slope = kLeastChance;
    for (SetId set = 0; set < sets.size(); ++set) {
      const double keep = 1 / (1 + scale * odds_[set]);
      const double cost = static_cast<double>(sets.costs[set]) * (1 - keep);
      excess += cost;
      slope += cost * keep;
    }
    if (std::abs(excess) < 0.002 * budget_) break;
    scale *= std::exp(std::clamp(-excess / slope, -1.5, 1.5));
  }
  for (double& odds : odds_) odds *= scale;
}

}  // namespace delprop::cover
