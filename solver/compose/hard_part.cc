#include "solver/compose/hard_part.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "solver/join/counting.h"

namespace delprop {
namespace {

/// What the curve removes for at most `cost`.
const Count& value_at(const Points<Count>& points, Cost cost) {
  assert(!points.empty() && points[0].cost <= cost);
  return std::prev(std::ranges::upper_bound(points, cost, {}, &Point<Count>::cost))->removed;
}

}  // namespace

std::vector<HardPart> HardPart::split(const NodeData& data, const Instance& whole, const Control& control) {
  std::vector<HardPart> parts(data.context_count);
  for (HardPart& part : parts) part.instance_.bodies.push_back({.head = data.body.head});
  for (std::size_t place = 0; place < data.body.atoms.size(); ++place) {
    const BoundAtom& atom = data.body.atoms[place];
    const Grouping rows = group_by(
        data.contexts.empty() ? std::vector<KeyId>(atom.size) : *data.contexts[place], data.context_count);
    for (KeyId context = 0; context < data.context_count; ++context) {
      HardPart& part = parts[context];
      // The tuples are numbered afresh, so that the work on a part depends only on the part's own size.
      BoundAtom piece = renumbered(select_rows(atom, {rows.of(context).begin(), rows.of(context).end()}),
                                   static_cast<TupleId>(part.whole_tuples_.size()));
      for (const Row row : rows.of(context)) part.whole_tuples_.push_back(atom.tuple(row));
      part.instance_.bodies[0].atoms.push_back(std::move(piece));
    }
  }
  for (HardPart& part : parts) {
    std::vector<Cost> costs;
    for (const TupleId tuple : part.whole_tuples_) {
      costs.push_back(whole.cost(tuple));
      if (costs.back() != kProtected) part.cost_unit_ = std::gcd(part.cost_unit_, costs.back());
    }
    part.instance_.tuple_count = static_cast<TupleId>(costs.size());
    part.instance_.cost_decimals = whole.cost_decimals;
    part.instance_.decimals = whole.decimals;
    part.instance_.loss = whole.loss;
    if (whole.costs) part.instance_.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
    part.answers_ = count_answers(part.instance_, control);
  }
  return parts;
}

Limit HardPart::find_first_band(const SearchOptions& options, const Control& control) {
  const auto curve = std::make_shared<const CoverCurve>(cover_curve(instance_, answers_, options, control));
  achieved_.clear();
  bound_.clear();
  solutions_.clear();
  for (std::size_t i = 0; i < curve->points.size(); ++i) {
    const BandPoint& point = curve->points[i];
    append_if_better(achieved_, point.cost, point.removed);
    append_if_better(bound_, point.cost, point.removed_bound);
    solutions_[point.cost] = [curve, i] { return curve->tuples_at(i); };
  }
  return curve->limit;
}

Limit HardPart::solve_for_answers(const Count& k, const SearchOptions& options, const Control& control) {
  const CoverSolution solution = cover_answers(instance_, answers_, k, options, control);
  learn(solution);
  rule_out(solution.lower_bound, k);
  return solution.limit;
}

Limit HardPart::solve_for_cost(Cost cost, const SearchOptions& options, const Control& control) {
  const CoverSolution solution = cover_within_budget(instance_, answers_, cost, options, control);
  learn(solution);
  rule_out((cost / cost_unit_ + 1) * cost_unit_, solution.removed_bound + 1);
  return solution.limit;
}

const Count& HardPart::achieved_for(Cost cost) const {
  return value_at(achieved_, cost);
}

void HardPart::collect(Cost cost, std::vector<TupleId>& tuples) const {
  if (cost == 0) return;
  for (const TupleId tuple : solutions_.at(cost)()) tuples.push_back(whole_tuples_[tuple]);
}

void HardPart::tighten_bound(const std::function<Count(Cost)>& most_removed) {
  constexpr Cost kMostSamples = 1 << 14;
  const Cost end = achieved_.back().cost;
  Points<Count> samples = bound_;
  const Cost stride = cost_unit_ * (end / cost_unit_ / kMostSamples + 1);
  for (Cost cost = stride; cost < end; cost += stride) samples.push_back({cost, value_at(bound_, cost)});
  samples.push_back(achieved_.back());
  std::ranges::stable_sort(samples, {}, &Point<Count>::cost);
  // A point stands for every cost up to the next one.
  for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
    samples[i].removed =
        std::min(samples[i].removed, most_removed(std::max(samples[i + 1].cost - 1, samples[i].cost)));
  }
  keep_undominated(samples);
  bound_ = std::move(samples);
}

void HardPart::learn(const CoverSolution& solution) {
  if (solution.most_removed) tighten_bound(solution.most_removed);
  if (solution.removed <= achieved_for(solution.cost)) return;
  achieved_.push_back({solution.cost, solution.removed});
  keep_undominated(achieved_);
  solutions_[solution.cost] = [tuples = solution.tuples] { return tuples; };
}

void HardPart::rule_out(Cost cost, const Count& k) {
  bound_.push_back({cost, value_at(bound_, cost)});
  for (Point<Count>& point : bound_) {
    if (point.cost < cost && point.removed >= k) point.removed = k - 1;
  }
  keep_undominated(bound_);
}

}  // namespace delprop
