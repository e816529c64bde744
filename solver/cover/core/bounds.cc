#include "solver/cover/core/bounds.h"

#include <cassert>
#include <cmath>
#include <iterator>

namespace delprop::cover {
namespace {

/// A set as an item of the fractional knapsack.
struct Item {
  double ratio;  // The load divided by the cost.
  double load;
  double cost;
};

constexpr auto kHighestRatioFirst = [](const Item& left, const Item& right) {
  return left.ratio > right.ratio;
};

std::vector<Item> loaded_items(const DualSolution& dual, const Sets& sets) {
  assert(dual.loads.size() == sets.size());
  std::vector<Item> items;
  items.reserve(sets.size());
  for (SetId set = 0; set < sets.size(); ++set) {
    const double load = dual.loads[set];
    const auto cost = static_cast<double>(sets.costs[set]);
    if (load > 0) items.push_back({load / cost, load, cost});
  }
  return items;
}

/// Takes items by falling ratio until their `measure` adds up to `quota`, and returns the last one's ratio.
/// This is a weighted quickselect, so it takes linear time.
double critical_ratio(std::vector<Item>& items, double Item::* measure, double quota) {
  auto low = items.begin();
  auto high = items.end();
  while (high - low > 1) {
    const auto middle = low + (high - low) / 2;
    std::nth_element(low, middle, high, kHighestRatioFirst);
    double sum = 0;
    for (auto item = low; item != middle; ++item) sum += (*item).*measure;
    if (sum >= quota) {
      high = middle;
    } else {
      quota -= sum;
      low = middle;
    }
  }
  return low == high ? 0 : low->ratio;
}

/// Returns an upper bound on the rounding error of a line: the dual solution's own, plus that of adding up
/// the loads.
long double margin(const DualSolution& dual, const std::vector<Item>& items, long double loads) {
  const long double terms = static_cast<long double>(items.size()) + 16;
  return dual.error + 2 * terms * std::numeric_limits<long double>::epsilon() * (dual.total + loads);
}

/// Whether `middle`, whose multiplier lies between the others', is nowhere above both.
bool is_hidden(const Line& steep, const Line& middle, const Line& flat) {
  return (steep.intercept - middle.intercept) * (middle.multiplier - flat.multiplier) >=
         (middle.intercept - flat.intercept) * (steep.multiplier - middle.multiplier);
}

}  // namespace

double Line::bound_for(const Cutoff& cutoff) const {
  if (cutoff.by_budget) return std::max(0.0, std::ceil(static_cast<double>(at(cutoff.budget))));
  if (multiplier <= 0) return 0;
  return std::clamp(std::ceil(static_cast<double>((intercept - cutoff.max_survivors) / multiplier)), 0.0,
                    double{kExactLimit});
}

Line best_line(const DualSolution& dual, const Sets& sets, const Cutoff& cutoff) {
  std::vector<Item> items = loaded_items(dual, sets);
  Line line{.intercept = dual.total};
  line.multiplier = cutoff.by_budget ? critical_ratio(items, &Item::cost, static_cast<double>(cutoff.budget))
                                     : critical_ratio(items, &Item::load, dual.total - cutoff.max_survivors);
  long double loads = 0;
  for (const Item& item : items) {
    line.intercept -= std::max(0.0L, item.load - line.multiplier * item.cost);
    loads += item.load;
  }
  line.intercept -= margin(dual, items, loads);
  return line;
}

std::vector<Line> all_lines(const DualSolution& dual, const Sets& sets) {
  std::vector<Item> items = loaded_items(dual, sets);
  std::ranges::sort(items, kHighestRatioFirst);
  long double all_loads = 0;
  for (const Item& item : items) all_loads += item.load;
  // Ratios were rounded before sorting, so a set may stand on the wrong side of a multiplier by that much.
  const long double total = dual.total - margin(dual, items, all_loads) - all_loads * 0x1p-51L;
  std::vector<Line> lines;
  long double load = 0;
  long double cost = 0;
  for (const Item& item : items) {
    if (lines.empty() || item.ratio < lines.back().multiplier) {
      lines.push_back({total - load + item.ratio * cost, item.ratio});
    }
    load += item.load;
    cost += item.cost;
  }
  lines.push_back({total - load, 0});
  return lines;
}

void BoundEnvelope::add(const std::vector<Line>& lines) {
  std::vector<Line> merged;
  std::ranges::merge(envelope_, lines, std::back_inserter(merged), std::ranges::greater(), &Line::multiplier,
                     &Line::multiplier);
  envelope_.clear();
  for (const Line& line : merged) {
    if (!envelope_.empty() && envelope_.back().multiplier == line.multiplier) {
      if (envelope_.back().intercept >= line.intercept) continue;
      envelope_.pop_back();
    }
    while (envelope_.size() > 1 && is_hidden(envelope_.end()[-2], envelope_.back(), line))
      envelope_.pop_back();
    envelope_.push_back(line);
  }
}

void BoundEnvelope::add(Cost budget, double survivors) {
  auto step = steps_.lower_bound(budget);
  if (step != steps_.end() && step->second >= survivors) return;
  step = steps_.insert_or_assign(budget, survivors).first;
  while (step != steps_.begin() && std::prev(step)->second <= survivors) steps_.erase(std::prev(step));
}

double BoundEnvelope::least_survivors(Cost budget) const {
  const auto step = steps_.lower_bound(budget);
  const double least = step == steps_.end() ? 0 : step->second;
  if (envelope_.empty()) return least;
  std::size_t low = 0;
  for (std::size_t high = envelope_.size() - 1; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (envelope_[middle].at(budget) < envelope_[middle + 1].at(budget)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return std::max(least, envelope_[low].bound_for({.by_budget = true, .budget = budget}));
}

Cost BoundEnvelope::least_cost(double max_survivors) const {
  Cost low = cheapest_;
  for (Cost high = kExactLimit; low < high;) {
    const Cost middle = (low + high) / 2;
    if (least_survivors(middle) > max_survivors) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

double BoundEnvelope::bound_for(const Cutoff& cutoff) const {
  return cutoff.by_budget ? least_survivors(cutoff.budget)
                          : static_cast<double>(least_cost(cutoff.max_survivors));
}

}  // namespace delprop::cover
