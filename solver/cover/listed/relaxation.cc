#include "solver/cover/listed/relaxation.h"

#include <cassert>
#include <cmath>

namespace delprop::cover {
namespace {

constexpr int kStepsBetweenBounds = 10;
/// The fewest and the most steps between two restarts.
constexpr int kShortestRun = 20;
constexpr int kLongestRun = 400;
constexpr std::uint32_t kAnswersBetweenChecks = 1 << 16;

template <class Number>
Number within_unit(Number value) {
  return std::min<Number>(1, std::max<Number>(0, value));
}

/// Halpern's step: the reflection of `from` through `through`, pulled towards the anchor.
template <class Number>
Number anchored(Number from, Number through, Number anchor, Number pull) {
  return (1 - pull) * (2 * through - from) + pull * anchor;
}

Relaxation::Start start_at(const SetSystem& system, const Selection& selection) {
  Relaxation::Start start{std::vector<double>(system.sets.size()), std::vector<float>(system.members.size())};
  for (const SetId set : selection) start.lp_values[set] = 1;
  for (std::uint32_t element = 0; element < system.members.size(); ++element) {
    const auto hits =
        std::ranges::count_if(system.members[element], [&](SetId set) { return start.lp_values[set] > 0; });
    start.weights[element] = hits < system.demand(element) ? 1 : hits == system.demand(element) ? 0.5 : 0;
  }
  return start;
}

}  // namespace

Relaxation::Relaxation(const SetSystem& system, const Selection& start)
    : Relaxation(system, start_at(system, start)) {}

Relaxation::Relaxation(const SetSystem& system, Start start)
    : system_(system),
      steps_(system.sets.size()),
      next_{std::move(start.lp_values), std::move(start.weights), std::vector<double>(system.sets.size())},
      reflected_(system.sets.size()),
      multiplier_(start.multiplier),
      balance_(start.balance) {
  assert(next_.lp_values.size() == system.sets.size() && next_.weights.size() == system.members.size());
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    limit_weights(answer);
    for (const std::uint32_t element : system.elements_of(answer)) {
      for (const SetId set : system.members[element]) {
        steps_[set] += system.shares[element];
        next_.loads[set] += system.shares[element] * next_.weights[element];
      }
    }
  }
  for (SetId set = 0; set < system.sets.size(); ++set) {
    if (steps_[set] <= 0) continue;
    active_.push_back(set);
    steps_[set] = 1 / steps_[set];
  }
  point_ = anchor_ = next_;
}

void Relaxation::advance(Worker& worker, Work until) {
  if (steps_in_all_ == 0) {
    const auto budget = static_cast<double>(worker.cutoff().budget);
    budget_ = worker.cutoff().by_budget ? budget : std::max(worker.bound(), 0.97 * budget);
  }
  while (!is_solved_ && (worker.clock() < until || steps_in_all_ == 0)) {
    for (int taken = 0; taken < kStepsBetweenBounds; ++taken) step(worker);
    DualSolution dual = current_dual(worker);
    const Line line = worker.prove(
        dual, system_.sets, name_of(system_.demands.empty() ? Technique::Relaxation : Technique::Cuts));
    keep_if_best(line, std::move(dual));
    if (steps_since_restart_ < std::min(kLongestRun, std::max(kShortestRun, steps_in_all_ / 3))) continue;
    check_convergence(worker);
    restart(worker);
  }
}

Line Relaxation::refute(Cost budget, double max_survivors, Worker& worker) {
  constexpr int kStepsInATry = 5;
  // Gives up unless this many more tries, each gaining as much as the last, would be enough.
  constexpr double kPatience = 5;
  constexpr int kMostSteps = 200;
  budget_ = static_cast<double>(budget);
  for (long double before = -HUGE_VAL;;) {
    DualSolution dual = current_dual(worker);
    const Line line = best_line(dual, system_.sets, {.by_budget = true, .budget = budget});
    keep_if_best(line, std::move(dual));
    const long double bound = best_line_.at(budget);
    if (bound > max_survivors || bound + kPatience * (bound - before) <= max_survivors ||
        steps_in_all_ >= kMostSteps)
      return best_line_;
    before = bound;
    if (steps_since_restart_ >= std::max(kShortestRun, steps_in_all_ / 3)) restart(worker);
    for (int taken = 0; taken < kStepsInATry; ++taken) step(worker);
  }
}

void Relaxation::step(Worker& worker) {
  worker.spend(8 * active_.size());
  const double pull = 1.0 / (steps_since_restart_ + 2);
  step_lp_values(pull);
  step_weights(worker, static_cast<float>(pull));
  for (const SetId set : active_) {
    point_.loads[set] = anchored(point_.loads[set], next_.loads[set], anchor_.loads[set], pull);
  }
  ++steps_since_restart_;
  ++steps_in_all_;
}

/// Moves each LP value by its load less its cost times the multiplier, at the multiplier that keeps the
/// budget: Newton's method within a bracket, starting from the last multiplier.
void Relaxation::step_lp_values(double pull) {
  const double length = 1 / balance_;
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  for (int tries = 0; tries < 60; ++tries) {
    double excess = -budget_;
    double slope = 0;
    for (const SetId set : active_) {
      const auto cost = static_cast<double>(system_.sets.costs[set]);
      const double lp_value =
          point_.lp_values[set] + length * steps_[set] * (point_.loads[set] - multiplier_ * cost);
      next_.lp_values[set] = within_unit(lp_value);
      excess += cost * next_.lp_values[set];
      slope += static_cast<double>(lp_value == next_.lp_values[set]) * steps_[set] * cost * cost;
    }
    if (std::abs(excess) <= 1e-7 * budget_ || (excess < 0 && multiplier_ == 0)) break;
    (excess > 0 ? low : high) = multiplier_;
    const double newton = slope > 0 ? std::max(0.0, multiplier_ + excess / (length * slope)) : -1;
    const bool is_inside = (newton > low || (newton == 0 && tries == 0)) && newton < high;
    const double fallback = std::isinf(high) ? 4 * multiplier_ + 1 : (low + high) / 2;
    multiplier_ = is_inside ? newton : fallback;
  }
  for (const SetId set : active_) {
    reflected_[set] = static_cast<float>(2 * next_.lp_values[set] - point_.lp_values[set]);
    point_.lp_values[set] =
        anchored(point_.lp_values[set], next_.lp_values[set], anchor_.lp_values[set], pull);
    next_.loads[set] = 0;
  }
}

void Relaxation::step_weights(Worker& worker, float pull) {
  const auto length = static_cast<float>(balance_);
  const auto uncovered = [&](std::uint32_t element, List members) {
    auto left = static_cast<float>(system_.demand(element));
    for (const SetId set : members) left -= reflected_[set];
    return left;
  };
  const auto settle = [&](std::uint32_t element, List members, float weight) {
    next_.weights[element] = weight;
    point_.weights[element] = anchored(point_.weights[element], weight, anchor_.weights[element], pull);
    const double load = system_.shares[element] * weight;
    for (const SetId set : members) next_.loads[set] += load;
  };
  if (!system_.is_grouped()) {
    for (std::uint32_t begin = 0; begin < system_.answers(); begin += kAnswersBetweenChecks) {
      const std::uint32_t end = std::min(system_.answers(), begin + kAnswersBetweenChecks);
      worker.spend((end - begin) * (1 + system_.members.cells() / system_.answers()));
      for (std::uint32_t element = begin; element < end; ++element) {
        const List members = system_.members[element];
        const float move = length * uncovered(element, members) / static_cast<float>(std::ssize(members));
        settle(element, members, within_unit(point_.weights[element] + move));
      }
    }
    return;
  }
  for (std::uint32_t answer = 0; answer < system_.answers(); ++answer) {
    const auto elements = system_.elements_of(answer);
    std::ptrdiff_t widest = 0;  // One step for the whole answer keeps its projection simple.
    for (const std::uint32_t element : elements)
      widest = std::max(widest, std::ssize(system_.members[element]));
    worker.spend(15 + elements.size() * (widest + 6));
    for (const std::uint32_t element : elements) {
      const float move = length * uncovered(element, system_.members[element]) / static_cast<float>(widest);
      next_.weights[element] = std::max(0.0F, point_.weights[element] + move);
    }
    limit_weights(answer);
    for (const std::uint32_t element : elements)
      settle(element, system_.members[element], next_.weights[element]);
  }
}

/// Lowers an answer's weights evenly until they add up to no more than its own, by Michelot's method.
void Relaxation::limit_weights(std::uint32_t answer) {
  const auto elements = system_.elements_of(answer);
  if (elements.size() == 1) {
    next_.weights[elements[0]] = std::min(1.0F, next_.weights[elements[0]]);
    return;
  }
  // The limit is lowered by more than rounding the weights to float can add.
  const double most = system_.weight(answer) / system_.shares[elements[0]] * (1 - 0x1p-22);
  double cut = 0;
  for (;;) {
    double sum = 0;
    double count = 0;
    for (const std::uint32_t element : elements) {
      const double above = next_.weights[element] > cut ? 1 : 0;
      sum += above * next_.weights[element];
      count += above;
    }
    if (count == 0 || (sum - most) / count <= cut) break;
    cut = (sum - most) / count;
  }
  if (cut == 0) return;
  for (const std::uint32_t element : elements) {
    next_.weights[element] = static_cast<float>(std::max(0.0, next_.weights[element] - cut));
  }
}

double Relaxation::survivors() const {
  double survivors = system_.untouchable;
  for (std::uint32_t answer = 0; answer < system_.answers(); ++answer) {
    double most_left = 0;
    for (const std::uint32_t element : system_.elements_of(answer)) {
      double left = system_.demand(element);
      for (const SetId set : system_.members[element]) left -= next_.lp_values[set];
      most_left = std::max(most_left, left);
    }
    survivors += system_.weight(answer) * most_left;
  }
  return survivors;
}

DualSolution Relaxation::current_dual(Worker& worker) const {
  worker.spend(system_.members.size());
  DualSolution dual{.total = system_.untouchable, .loads = next_.loads};
  for (std::uint32_t element = 0; element < system_.members.size(); ++element) {
    dual.total += system_.shares[element] * next_.weights[element] * system_.demand(element);
  }
  double sum = dual.total;
  for (const SetId set : active_) sum += dual.loads[set];
  dual.error = (system_.members.size() + 4.0) * 0x1p-52 * sum;
  return dual;
}

void Relaxation::keep_if_best(const Line& line, DualSolution dual) {
  const auto budget = static_cast<Cost>(budget_);
  if (best_.loads.empty() || line.at(budget) > best_line_.at(budget)) {
    best_line_ = line;
    best_ = std::move(dual);
  }
}

void Relaxation::check_convergence(Worker& worker) {
  worker.spend(2 * system_.members.cells());
  const Cutoff& cutoff = worker.cutoff();
  const double left = survivors();
  const auto proven = static_cast<double>(best_line_.at(static_cast<Cost>(budget_)));
  // A point of the relaxation that is as good as the bound shows that the bound can rise no further.
  const bool is_on_target = cutoff.by_budget || budget_ == worker.bound();
  is_solved_ = is_on_target && (left <= (cutoff.by_budget ? worker.bound() : cutoff.max_survivors) ||
                                left - proven <= 1e-5 * (left + multiplier_));
  if (!cutoff.by_budget) budget_ = worker.bound();
}

void Relaxation::restart(Worker& worker) {
  worker.spend(system_.members.cells());
  double primal_move = 0;
  double dual_move = 0;
  for (const SetId set : active_)
    primal_move += std::pow(next_.lp_values[set] - anchor_.lp_values[set], 2) / steps_[set];
  for (std::uint32_t element = 0; element < system_.members.size(); ++element) {
    const double move = next_.weights[element] - anchor_.weights[element];
    dual_move += move * move * system_.shares[element] * static_cast<double>(system_.members[element].size());
  }
  if (primal_move > 0 && dual_move > 0) {
    balance_ = std::clamp(std::sqrt(balance_ * std::sqrt(dual_move / primal_move)), 1e-3, 1e3);
  }
  point_ = anchor_ = next_;
  steps_since_restart_ = 0;
}

}  // namespace delprop::cover
