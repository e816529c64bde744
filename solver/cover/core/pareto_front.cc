#include "solver/cover/core/pareto_front.h"

#include <cassert>
#include <iterator>

namespace delprop::cover {

ParetoFront::ParetoFront(double answers) : points_{{0, answers, std::make_shared<const Selection>(), 0}} {}

void ParetoFront::add(Chain chain, const Sets& sets) {
  assert(chain.survivors.size() >= chain.order.size());
  const auto order = std::make_shared<const Selection>(std::move(chain.order));
  std::vector<Point> points;
  Cost cost = 0;
  for (std::size_t at = 0; at < order->size(); ++at) {
    cost += sets.costs[(*order)[at]];
    if (chain.survivors[at] != Chain::kUncounted)
      points.push_back({cost, chain.survivors[at], order, at + 1});
  }
  merge(points);
}

void ParetoFront::add(const Candidate& candidate) {
  merge({{candidate.cost, candidate.survivors, std::make_shared<const Selection>(candidate.sets),
          candidate.sets.size()}});
}

const ParetoFront::Point& ParetoFront::within(Cost budget) const {
  assert(budget >= 0);
  return *std::prev(std::ranges::upper_bound(points_, budget, {}, &Point::cost));
}

void ParetoFront::merge(const std::vector<Point>& points) {
  std::vector<Point> merged;
  merged.reserve(points_.size() + points.size());
  std::merge(std::move_iterator(points_.begin()), std::move_iterator(points_.end()), points.begin(),
             points.end(), std::back_inserter(merged),
             [](const Point& left, const Point& right) { return left.cost < right.cost; });
  points_.clear();
  for (Point& point : merged) {
    if (!points_.empty() && points_.back().survivors <= point.survivors) continue;
    if (!points_.empty() && points_.back().cost == point.cost) points_.pop_back();
    points_.push_back(std::move(point));
  }
}

}  // namespace delprop::cover
