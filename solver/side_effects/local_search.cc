#include "solver/side_effects/local_search.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace delprop::side_effects {
namespace {

constexpr std::size_t kMostPutBack = 12;

double uniform(std::mt19937_64& random) {
  return std::ldexp(static_cast<double>(random() >> 11), -53);
}

}  // namespace

LocalSearch::LocalSearch(Subproblem& subproblem, std::uint64_t seed, Worker& worker)
    : subproblem_(subproblem),
      question_(subproblem.question()),
      worker_(worker),
      state_(question_, worker),
      random_(seed),
      is_tabu_(question_.sets().size()) {
  for (Criterion criterion = 0; criterion < question_.criteria(); ++criterion) {
    caps_.push_back(subproblem.cap(criterion));
    double total = 0;
    for (SetId set = 0; set < question_.sets().size(); ++set) total += state_.share(criterion, set);
    scales_.push_back(total > 0 ? total / question_.sets().size() : 1);
  }
  weigh(1);
}

void LocalSearch::weigh(double multiplier) {
  constexpr double kTieBreak = 1e-4;
  weights_.clear();
  for (Criterion criterion = 0; criterion < question_.criteria(); ++criterion) {
    double weight = caps_[criterion] < kUncapped ? multiplier : kTieBreak;
    // Within a budget, cost takes the objective's place: both are what a deletion uses up.
    if (criterion == (subproblem_.objective() == kSurvivors ? kCost : subproblem_.objective())) weight = 1;
    weights_.push_back(criterion == kSurvivors ? 0 : weight / scales_[criterion]);
  }
}

/// Returns three numbers to compare in order, less being better: how far the caps are passed, the objective,
/// and how much of the room under the caps is used.
LocalSearch::Score LocalSearch::score() const {
  Score score{0, state_.value(subproblem_.objective()), 0};
  for (Criterion criterion = 0; criterion < caps_.size(); ++criterion) {
    if (caps_[criterion] == kUncapped) continue;
    score[0] += std::max(state_.value(criterion) - caps_[criterion], 0.0) / scales_[criterion];
    score[2] += state_.value(criterion) / scales_[criterion] * (criterion == kSurvivors ? 1 : 0.1);
  }
  return score;
}

bool LocalSearch::fits(SetId set) {
  for (Criterion criterion = 0; criterion < caps_.size(); ++criterion) {
    if (criterion != kSurvivors && state_.value(criterion) + state_.gain(criterion, set) > caps_[criterion]) {
      return false;
    }
  }
  return true;
}

double LocalSearch::weighted_cost(SetId set) {
  double weighted_cost = 0;
  for (Criterion criterion = 0; criterion < weights_.size(); ++criterion) {
    weighted_cost +=
        weights_[criterion] * (0.8 * state_.gain(criterion, set) + 0.2 * state_.share(criterion, set));
  }
  return weighted_cost;
}

void LocalSearch::flip(SetId set) {
  state_.flip(set);
  trail_.push_back(set);
}

void LocalSearch::undo() {
  for (const SetId set : std::exchange(trail_, {})) state_.flip(set);
}

/// Deletes sets by lazy greedy, best ratio of answers removed to weighted cost first. Each ratio is raised at
/// random by up to the share `noise`.
void LocalSearch::fill(double noise) {
  const double goal = subproblem_.objective() == kSurvivors ? 0 : caps_[kSurvivors];
  const std::uint64_t salt = random_();
  const auto worth = [&](SetId set) {
    const double removed = (state_.gain(kSurvivors, set) + state_.share(kSurvivors, set)) / 2;
    const double jitter = std::ldexp(static_cast<double>((set + salt) * 0x9e3779b97f4a7c15 >> 11), -53);
    return std::min(removed, state_.value(kSurvivors) - goal) / weighted_cost(set) * (1 + noise * jitter);
  };
  if (state_.value(kSurvivors) <= goal) return;
  std::vector<std::pair<double, SetId>> heap;
  worker_.spend(Work{15} * question_.sets().size() * question_.criteria());
  for (SetId set = 0; set < question_.sets().size(); ++set) {
    if (!state_.is_deleted(set) && !is_tabu_[set] && state_.share(kSurvivors, set) > 0 && fits(set)) {
      heap.emplace_back(worth(set), set);
    }
  }
  std::ranges::make_heap(heap);
  while (!heap.empty() && state_.value(kSurvivors) > goal) {
    worker_.spend(2 * cover::kHeapStepWork);
    std::ranges::pop_heap(heap);
    const auto [claimed, set] = heap.back();
    const double now = fits(set) ? worth(set) : 0;
    if (now > 0 && now < claimed) {
      heap.back().first = now;
      std::ranges::push_heap(heap);
      continue;
    }
    heap.pop_back();
    if (now > 0) flip(set);
  }
}

void LocalSearch::drop_redundant() {
  const double goal = subproblem_.objective() == kSurvivors ? state_.value(kSurvivors) : caps_[kSurvivors];
  const auto is_redundant = [&](SetId set) {
    return state_.value(kSurvivors) + state_.gain(kSurvivors, set) <= goal;
  };
  std::vector<std::pair<double, SetId>> order;
  for (const SetId set : state_.selection()) {
    if (is_redundant(set)) order.emplace_back(-weighted_cost(set), set);
  }
  std::ranges::sort(order);
  for (const auto& [unused, set] : order) {
    if (is_redundant(set)) flip(set);
  }
}

Selection LocalSearch::construct() {
  std::optional<Score> best;
  Selection order;
  for (const double multiplier : {1.0, 0.01, 0.2, 5.0, 100.0}) {
    state_.assign({});
    trail_.clear();
    weigh(multiplier);
    fill(0);
    const Selection taken = trail_;
    drop_redundant();
    subproblem_.offer(state_, "greedy");
    if (best && score() >= *best) continue;
    best = score();
    multiplier_ = multiplier;
    order = taken;
  }
  return order;
}

void LocalSearch::round(std::span<const double> values) {
  assert(values.size() == question_.sets().size());
  const Selection order = cover::sets_by_score(values);
  for (const double least : {0.9, 0.5, 0.1}) {
    state_.assign({});
    for (const SetId set : order) {
      const bool is_enough =
          subproblem_.objective() != kSurvivors && state_.value(kSurvivors) <= caps_[kSurvivors];
      if (values[set] < least || is_enough) break;
      if (fits(set)) flip(set);
    }
    drop_redundant();
    fill(0);
    drop_redundant();
    subproblem_.offer(state_, "lp-rounding");
  }
}

void LocalSearch::improve(Work until) {
  if (subproblem_.best()) state_.assign(subproblem_.best()->sets);
  Score accepted = score();
  while (worker_.clock() < until && !subproblem_.is_closed()) {
    trail_.clear();
    const double multiplier = std::clamp(multiplier_ * std::exp(4 * uniform(random_) - 2), 1e-3, 1e3);
    weigh(multiplier);
    // Of a few random deletions, the one that does least for its weighted cost goes back.
    Selection deleted = state_.selection();
    const auto worth = [&](std::size_t at) {
      return state_.gain(kSurvivors, deleted[at]) / weighted_cost(deleted[at]);
    };
    for (std::size_t left = 1 + random_() % kMostPutBack; left > 0 && !deleted.empty(); --left) {
      std::size_t at = random_() % deleted.size();
      for (std::size_t tries = random_() % (2 + deleted.size() / 10); tries > 0; --tries) {
        if (const std::size_t other = random_() % deleted.size(); worth(other) < worth(at)) at = other;
      }
      flip(deleted[at]);
      is_tabu_[deleted[at]] = random_() % 4 == 0;
      deleted[at] = deleted.back();
      deleted.pop_back();
    }
    fill(0.3 * uniform(random_));
    for (const SetId set : trail_) is_tabu_[set] = false;
    drop_redundant();
    worker_.spend(1000 + 4 * question_.sets().size());
    Score now = score();
    if (now < accepted) multiplier_ = multiplier;
    subproblem_.offer(state_, "local-search");
    // A little leeway in the score's third number lets the search cross a plateau.
    if (now > Score{accepted[0], accepted[1], accepted[2] + 0.2 * uniform(random_)}) {
      undo();
    } else {
      accepted = now;
    }
  }
}

}  // namespace delprop::side_effects
