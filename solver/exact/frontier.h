// A curve, or Pareto frontier, gives the most answers that deletions of each cost remove. Curves are indexed
// by cost, not by k, so without costs they are never longer than the input.
// Number is std::uint64_t when the query's answers stay below kSmallCountLimit, else Count.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/count.h"
#include "solver/join/keys.h"

namespace delprop {

/// A signed type that is wide enough for a Number times a Cost.
template <class Number>
using Wide = std::conditional_t<std::is_same_v<Number, Count>, Count, __int128>;

template <class Number>
struct Point {
  Cost cost = 0;
  Number removed = 0;
  friend bool operator==(const Point&, const Point&) = default;
};

/// A curve. It starts at (0, 0), and both its cost and what it removes rise strictly.
template <class Number>
using Points = std::vector<Point<Number>>;

/// Adds a point that costs no less than the last, unless it gains nothing.
template <class Number>
void append_if_better(Points<Number>& points, Cost cost, const Number& removed) {
  assert(points.empty() || cost >= points.back().cost);
  if (!points.empty() && removed <= points.back().removed) return;
  if (!points.empty() && cost == points.back().cost) points.pop_back();
  points.push_back({cost, removed});
}

/// Turns any points into a curve: sorts them by cost, and drops those that another point matches or beats.
template <class Number>
void keep_undominated(Points<Number>& points) {
  std::ranges::sort(points, {}, &Point<Number>::cost);
  Points<Number> kept;
  for (const Point<Number>& point : points) append_if_better(kept, point.cost, point.removed);
  points = std::move(kept);
}

/// The first point that removes at least k.
template <class Range, class Number>
auto first_reaching(const Range& points, const Number& k) {
  return std::ranges::lower_bound(points, k, {}, &Point<Number>::removed);
}

/// A cap that admits every cost except kProtected.
inline constexpr Cost kAnyCost = kProtected - 1;

/// What deletions can achieve in one subquery, for one value of the attributes dropped above it.
template <class Number>
class Frontier {
 public:
  virtual ~Frontier() = default;

  virtual Number answers() const = 0;
  /// The last point. It removes fewer than all the answers only where tuples are protected.
  virtual Point<Number> end() const = 0;
  /// The points that cost at most `cap`.
  virtual Points<Number> points(Cost cap) const = 0;
  /// A cheapest way to remove at least k <= end().removed. Adds its tuples to `tuples`, unless that is null.
  virtual Point<Number> cheapest(const Number& k, std::vector<TupleId>* tuples) const = 0;
};

/// A node of the recursion tree, prepared for all values of the dropped attributes at once. Its frontiers are
/// made on demand and must not outlive it; making one again is how solutions are rebuilt in linear memory.
template <class Number>
class FrontierFamily {
 public:
  virtual ~FrontierFamily() = default;
  virtual std::unique_ptr<Frontier<Number>> at(KeyId context) const = 0;
};

}  // namespace delprop
