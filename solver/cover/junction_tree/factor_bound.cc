#include "solver/cover/junction_tree/factor_bound.h"

#include <cmath>
#include <utility>

#include "solver/cover/junction_tree/messages.h"
#include "solver/cover/junction_tree/series.h"

namespace delprop::cover {
namespace {

constexpr int kSweepsBetweenBounds = 3;
constexpr double kNoStrength = -std::numeric_limits<double>::infinity();

/// Returns the distribution with mean `lp_value` * Levels that uses only the two whole levels next to that
/// mean.
template <std::size_t Levels>
Series<Levels> distribution(double lp_value) {
  const double mean = lp_value * Levels;
  const auto below = static_cast<std::size_t>(mean);
  const double upper = mean - static_cast<double>(below);
  Series<Levels> series;
  if (below < Levels) series.terms[below] = 1 - upper;
  if (below + 1 < Levels) series.terms[below + 1] = upper;
  return series;
}

/// Returns the least LP value at which a set's load is at most `most_load`. At level L - 1 - i, the load is
/// the sum of the slope's terms up to i; between levels it is linear.
template <std::size_t Levels>
double least_value(const Series<Levels>& slope, double most_load) {
  for (std::size_t at = 0; at < Levels; ++at) {
    if (slope.terms[at] > most_load)
      return 1 - (static_cast<double>(at) + most_load / slope.terms[at]) / Levels;
    most_load -= slope.terms[at];
  }
  return 0;
}

template <std::size_t Levels>
class Scaling {
 public:
  Scaling(const JunctionTree& tree, Worker& worker, std::vector<double>& lp_values)
      : tree_(tree), sets_(*tree.sets), messages_(tree, worker), lp_values_(lp_values) {
    for (SetId set = 0; set < sets_.size(); ++set)
      messages_.factors()[set] = distribution<Levels>(lp_values[set]);
  }

  void sweep(double cap) {
    messages_.worker().spend((2 + Levels) * Work{sets_.size()});
    for (std::size_t block = 0; block < sets_.blocks(); ++block) {
      const std::span<const Series<Levels>> slopes = messages_.slopes(block);
      // In a self-join all the atoms move at once, and a full step would oscillate.
      const double step = tree_.is_self_joined[block] ? 0.5 : 1;
      for (SetId set = sets_.block_starts[block]; set < sets_.block_starts[block + 1]; ++set) {
        const double wanted = least_value(slopes[set], cap * static_cast<double>(sets_.costs[set]));
        lp_values_[set] = std::clamp(lp_values_[set] + step * (wanted - lp_values_[set]), 0.0, 1.0);
        messages_.factors()[set] = distribution<Levels>(lp_values_[set]);
      }
      messages_.invalidate(block);
    }
  }

  /// Proves the bound for the current LP values. A set that fills several atoms of an answer is loaded once
  /// for each, which only weakens the bound.
  Line prove() {
    DualSolution dual{.loads = std::vector<double>(sets_.size())};
    for (std::size_t block = sets_.blocks(); block-- > 0;) {
      const std::span<const Series<Levels>> slopes = messages_.slopes(block);
      for (SetId set = sets_.block_starts[block]; set < sets_.block_starts[block + 1]; ++set) {
        dual.loads[set] = sum_of(messages_.factors()[set] * slopes[set]);
      }
    }
    dual.total = messages_.total();
    // This covers, too, a distribution whose rounded terms add up to a little over 1.
    dual.error = Levels * tree_.rounding() * static_cast<double>(tree_.width + 2) * messages_.magnitude();
    return messages_.worker().prove(dual, sets_, name_of(Technique::Relaxation));
  }

 private:
  const JunctionTree& tree_;
  const Sets& sets_;
  Messages<Series<Levels>> messages_;
  std::vector<double>& lp_values_;
};

}  // namespace

FactorBound::FactorBound(const JunctionTree& tree, const Selection& start, double multiplier, double memory)
    : tree_(tree),
      lp_values_(tree.sets->size()),
      multiplier_(multiplier),
      cap_(multiplier),
      strength_(kNoStrength),
      best_cap_(multiplier),
      best_strength_(kNoStrength) {
  for (const SetId set : start) lp_values_[set] = 0.75;
  double values = 2.0 * tree.sets->size();
  for (const JunctionTree::Port& port : tree.ports) values += port.key_count;
  while (most_levels_ > 2 && values * static_cast<double>(most_levels_ * sizeof(double)) > memory)
    most_levels_ /= 2;
}

bool FactorBound::is_settled() const {
  return std::abs(cap_step_) < 0.002;
}

void FactorBound::advance(Worker& worker, Work until) {
  while (!is_settled() && worker.clock() < until) {
    if (levels_ == 2) {
      scale<2>(worker, until);
    } else if (levels_ == 4) {
      scale<4>(worker, until);
    } else {
      scale<8>(worker, until);
    }
  }
}

template <std::size_t Levels>
void FactorBound::scale(Worker& worker, Work until) {
  Scaling<Levels> scaling(tree_, worker, lp_values_);
  const Cutoff cutoff = worker.cutoff();
  while (levels_ == Levels && !is_settled() && worker.clock() < until) {
    for (int sweep = 0; sweep < kSweepsBetweenBounds; ++sweep) scaling.sweep(cap_);
    const Line line = scaling.prove();
    const auto strength = static_cast<double>(
        cutoff.by_budget || line.multiplier <= 0 ? line.at(cutoff.budget) / multiplier_
                                                 : (line.intercept - cutoff.max_survivors) / line.multiplier);
    const double gain = strength - std::exchange(strength_, strength);
    const double stalled = Levels == most_levels_ ? 0.005 * std::abs(cap_step_) : Levels == 2 ? 0.02 : 0.002;
    if (gain > stalled * (static_cast<double>(cutoff.budget) + 1)) continue;
    if (Levels < most_levels_) {
      levels_ *= 2;
    } else {
      move_cap();
    }
    strength_ = kNoStrength;
  }
}

/// Takes one step of hill climbing on the cap: onward and longer if the bound rose, and otherwise back and
/// shorter.
void FactorBound::move_cap() {
  if (strength_ > best_strength_) {
    if (best_strength_ > kNoStrength) cap_step_ = std::clamp(1.5 * cap_step_, -1.0, 1.0);
    best_strength_ = strength_;
    best_cap_ = cap_;
  } else {
    cap_step_ *= -0.5;
  }
  cap_ = best_cap_ * std::exp(cap_step_);
}

}  // namespace delprop::cover
