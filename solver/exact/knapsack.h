// The multiple-choice knapsack problem: choose one point from each group's curve, so that k answers are
// removed at the least cost. Walking the segments of all the concave hulls greedily, by falling slope, gives
// a solution and a bound that differ in one group only. Measured against the last slope, every other choice
// has a loss, and few lose little enough to be part of a better solution. exchange_search.h searches those
// exactly.
#pragma once

#include <algorithm>
#include <cassert>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "base/control.h"
#include "solver/exact/exchange_search.h"
#include "solver/exact/hull.h"

namespace delprop {

template <class Number>
class Knapsack {
 public:
  std::size_t group_count() const { return starts_.size() - 1; }
  std::span<const Point<Number>> group(std::size_t index) const {
    return std::span(points_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
  }

  void add_group(const Points<Number>& points) {
    const std::vector<std::uint32_t> corners = hull_corners<Number>(points);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      segments_.push_back({slope_between(points[corners[i - 1]], points[corners[i]]),
                           static_cast<std::uint32_t>(group_count()), corners[i]});
    }
    for (const Point<Number>& point : points) {
      if (unit_ != 1) unit_ = std::gcd(unit_, point.cost);
    }
    points_.insert(points_.end(), points.begin(), points.end());
    starts_.push_back(points_.size());
  }

  /// Sorts the hulls' segments. Call this after the last add_group(), and before choose().
  void close() {
    std::ranges::stable_sort(
        segments_, [](const Segment& a, const Segment& b) { return a.slope.is_steeper_than(b.slope); });
  }

  /// For each group, the index of its point in a cheapest choice that removes at least k. All groups together
  /// must be able to remove k.
  std::vector<std::uint32_t> choose(const Number& k, const Control& control) const {
    std::vector<std::uint32_t> choice(group_count());
    if (k == 0) return choice;
    Number missing = k;
    auto split = segments_.begin();
    for (; split->slope.gain < missing; ++split) {
      missing -= split->slope.gain;
      choice[split->group] = split->to;
    }
    const auto points = group(split->group);
    const Point<Number>& base = points[choice[split->group]];
    const auto enough = first_reaching(points, Number(base.removed + missing));
    assert(enough != points.end());
    const Shortfall<Number> shortfall{missing, enough->cost - base.cost - unit_, unit_, split->slope};
    std::vector<Exchange<Number>> better;
    if (shortfall.slack() >= 0)
      better = best_exchanges(affordable_exchanges(choice, shortfall), shortfall, control);
    if (better.empty()) choice[split->group] = enough - points.begin();
    for (const Exchange<Number>& exchange : better) choice[exchange.group] = exchange.point;
    return choice;
  }

 private:
  struct Segment {
    Slope<Number> slope;
    std::uint32_t group = 0;
    std::uint32_t to = 0;  // The index of the group's point at which the segment ends.
  };

  /// The exchanges that lose little enough to be part of a better solution.
  std::vector<Exchange<Number>> affordable_exchanges(const std::vector<std::uint32_t>& choice,
                                                     const Shortfall<Number>& shortfall) const {
    const Wide<Number> slack = shortfall.slack();
    std::vector<Exchange<Number>> exchanges;
    for (std::uint32_t index = 0; index < group_count(); ++index) {
      const auto points = group(index);
      const Point<Number>& base = points[choice[index]];
      for (std::uint32_t point = 0; point < points.size(); ++point) {
        Exchange<Number> exchange{index, point, points[point].cost - base.cost,
                                  Wide<Number>(points[point].removed) - Wide<Number>(base.removed)};
        if (exchange.cost != 0 && shortfall.loss(exchange.cost, exchange.gain) <= slack) {
          exchanges.push_back(std::move(exchange));
        }
      }
    }
    return exchanges;
  }

  Points<Number> points_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<Segment> segments_;
  Cost unit_ = 0;  // The greatest common divisor of all costs.
};

}  // namespace delprop
