// The exact phase of the knapsack in knapsack.h: a dynamic program over exchanges, which are changes to the
// greedy choice on the hulls. The critical slope is that of the hull segment on which the greedy walk reaches
// k. Groups whose exchanges are nearest to that slope come first, and a state is dropped when the groups that
// are left cannot complete it to a better solution.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/control.h"
#include "solver/exact/hull.h"

namespace delprop {

/// Switching one group from its greedy point to `point`, with the change in cost and in answers removed. Both
/// changes may be negative.
template <class Number>
struct Exchange {
  std::uint32_t group = 0;
  std::uint32_t point = 0;
  Cost cost = 0;
  Wide<Number> gain = 0;

  Slope<Number> slope() const { return {static_cast<Number>(cost < 0 ? -gain : gain), std::abs(cost)}; }
};

/// What the exchanges must achieve to beat the best known solution.
template <class Number>
struct Shortfall {
  Number missing = 0;  ///< The answers that the greedy choice still lacks.
  Cost allowance = 0;  ///< The most that the exchanges may cost together.
  Cost unit = 1;       ///< A common divisor of all costs.
  Slope<Number> critical;

  /// How far a change falls below the critical slope, in answers times critical.cost. It is never negative
  /// for an exchange.
  Wide<Number> loss(Cost cost, const Wide<Number>& gain) const {
    return Wide<Number>(critical.gain) * cost - gain * critical.cost;
  }
  /// The most that a better solution's exchanges can lose together.
  Wide<Number> slack() const { return loss(allowance, missing); }
};

namespace exchange_search {

/// Keeps only the best 2d + 1 exchanges for each change of cost, where d is the largest change in units. That
/// is enough however many groups tie: among more than 2d exchanges, some cancel in cost and can be undone at
/// no loss.
template <class Number>
void keep_best_of_each_cost(std::vector<Exchange<Number>>& exchanges, const Shortfall<Number>& shortfall) {
  Cost widest = shortfall.allowance;
  for (const Exchange<Number>& exchange : exchanges) widest = std::max(widest, std::abs(exchange.cost));
  const auto most = static_cast<std::size_t>(2 * (widest / shortfall.unit) + 1);
  std::ranges::stable_sort(exchanges, [](const auto& a, const auto& b) {
    return a.cost != b.cost ? a.cost < b.cost : a.gain > b.gain;
  });
  std::vector<Exchange<Number>> kept;
  for (const Exchange<Number>& exchange : exchanges) {
    if (kept.size() < most || kept[kept.size() - most].cost != exchange.cost) kept.push_back(exchange);
  }
  exchanges = std::move(kept);
}

/// One stage of the dynamic program: the exchanges of one group, and bounds on what the later groups can do.
template <class Number>
struct GroupExchanges {
  std::span<const Exchange<Number>> exchanges;
  /// The least loss per unit of cost among these exchanges.
  double distance = std::numeric_limits<double>::infinity();
  Slope<Number> buy;  ///< The most answers per cost that a later group can add.
  /// The fewest answers per cost that a later group gives up to save cost.
  std::optional<Slope<Number>> sell;

  /// Whether the later groups might still add `missing` answers for at most `allowance`. Either may be
  /// negative.
  bool can_reach(const Wide<Number>& missing, Cost allowance) const {
    if (allowance < 0 && !sell) return false;
    const Slope<Number>& terms = allowance < 0 ? *sell : buy;
    return Wide<Number>(terms.gain) * allowance >= missing * terms.cost;
  }
};

/// Makes a stage for each group, in order of rising distance. The stages refer to `exchanges`, which this
/// sorts.
template <class Number>
std::vector<GroupExchanges<Number>> plan_stages(std::vector<Exchange<Number>>& exchanges,
                                                const Shortfall<Number>& shortfall) {
  std::ranges::stable_sort(exchanges, {}, &Exchange<Number>::group);
  std::vector<GroupExchanges<Number>> stages;
  for (const Exchange<Number>& exchange : exchanges) {
    if (stages.empty() || stages.back().exchanges[0].group != exchange.group)
      stages.push_back({{&exchange, 1}});
    GroupExchanges<Number>& stage = stages.back();
    stage.exchanges = {stage.exchanges.data(), &exchange + 1};
    const auto loss = static_cast<double>(shortfall.loss(exchange.cost, exchange.gain));
    stage.distance = std::min(stage.distance, loss / static_cast<double>(std::abs(exchange.cost)));
  }
  std::ranges::stable_sort(stages, {}, &GroupExchanges<Number>::distance);
  for (std::size_t next = stages.size(); next-- > 1;) {
    GroupExchanges<Number>& stage = stages[next - 1];
    stage.buy = stages[next].buy;
    stage.sell = stages[next].sell;
    for (const Exchange<Number>& exchange : stages[next].exchanges) {
      const Slope<Number> slope = exchange.slope();
      if (exchange.cost > 0 && slope.is_steeper_than(stage.buy)) stage.buy = slope;
      if (exchange.cost < 0 && (!stage.sell || stage.sell->is_steeper_than(slope))) stage.sell = slope;
    }
  }
  return stages;
}

template <class Number>
class Search {
 public:
  explicit Search(const Shortfall<Number>& shortfall) : shortfall_(shortfall) {}

  /// Whether no further stage can improve on the winner.
  bool is_settled() const { return states_.empty() || shortfall_.slack() < 0; }

  /// Extends each state by at most one of the stage's exchanges, and keeps the undominated states that can
  /// still win.
  void advance(const GroupExchanges<Number>& stage, const Control& control) {
    std::vector<State> best = states_;
    std::vector<State> merged;
    const auto keep = [&](const State& state) {
      if (!merged.empty() && state.gain <= merged.back().gain) return;
      if (!stage.can_reach(Wide<Number>(shortfall_.missing) - state.gain, shortfall_.allowance - state.cost))
        return;
      if (!merged.empty() && state.cost == merged.back().cost) merged.pop_back();
      merged.push_back(state);
    };
    for (const Exchange<Number>& exchange : stage.exchanges) {
      control.throw_if_stopped();
      merged.clear();
      auto old = best.begin();
      for (const State& state : states_) {
        const State next{
            state.cost + exchange.cost, state.gain + exchange.gain, {state.step.before, &exchange}};
        for (; old != best.end() && old->cost <= next.cost; ++old) keep(*old);
        keep(next);
      }
      std::for_each(old, best.end(), keep);
      best.swap(merged);
    }
    states_ = std::move(best);
    record_steps();
  }

  std::vector<Exchange<Number>> winner() const {
    std::vector<Exchange<Number>> exchanges;
    for (std::size_t at = winner_; at != 0; at = trail_[at].before) exchanges.push_back(*trail_[at].exchange);
    return exchanges;
  }

 private:
  struct Step {
    std::size_t before = 0;  // The index in `trail_` of the previous step; 0 is the start.
    const Exchange<Number>* exchange = nullptr;
  };
  struct State {
    Cost cost = 0;
    Wide<Number> gain = 0;
    Step step;
  };

  /// Moves the latest stage's steps into the trail. A state that makes up the shortfall becomes the winner,
  /// and lowers the allowance.
  void record_steps() {
    for (State& state : states_) {
      if (state.step.exchange == nullptr) continue;
      trail_.push_back(state.step);
      state.step = {trail_.size() - 1};
      if (state.cost <= shortfall_.allowance && state.gain >= Wide<Number>(shortfall_.missing)) {
        winner_ = state.step.before;
        shortfall_.allowance = state.cost - shortfall_.unit;
      }
    }
  }

  Shortfall<Number> shortfall_;
  std::vector<State> states_ = {State{}};  // The states rise in both cost and gain.
  std::vector<Step> trail_ = {Step{}};
  std::size_t winner_ = 0;
};

}  // namespace exchange_search

/// The cheapest exchanges, at most one for each group, that make up the shortfall within its allowance; none
/// if that cannot be done.
template <class Number>
std::vector<Exchange<Number>> best_exchanges(std::vector<Exchange<Number>> exchanges,
                                             const Shortfall<Number>& shortfall, const Control& control) {
  exchange_search::keep_best_of_each_cost(exchanges, shortfall);
  exchange_search::Search<Number> search(shortfall);
  for (const auto& stage : exchange_search::plan_stages(exchanges, shortfall)) {
    if (!search.is_settled()) search.advance(stage, control);
  }
  return search.winner();
}

}  // namespace delprop
