// The whole curve of a sum, by (max, +) convolution, and of a cross product, by (min, x) convolution of the
// survivors. Each has a shortcut for costs that lie on a grid, as they do when every tuple costs 1. Otherwise
// the pairs of points are searched, as in pair_search.h.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "base/control.h"
#include "solver/exact/hull.h"
#include "solver/exact/pair_search.h"

namespace delprop {
namespace convolution {

/// The greatest common divisor of `unit` and the points' costs.
template <class Number>
Cost cost_unit(const Points<Number>& points, Cost unit = 0) {
  for (auto point = points.begin(); unit != 1 && point != points.end(); ++point)
    unit = std::gcd(unit, point->cost);
  return unit;
}

/// A curve and its concave hull, both sampled at every multiple of a unit of cost.
template <class Number>
class Grid {
 public:
  Grid(const Points<Number>& points, Cost unit) {
    for (const Point<Number>& point : points) {
      if (!values_.empty()) values_.resize(point.cost / unit, Number(values_.back()));
      values_.push_back(point.removed);
    }
    hull_.push_back({});
    const std::vector<std::uint32_t> corners = hull_corners<Number>(points);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      const Point<Number>& from = points[corners[i - 1]];
      const auto [gain, cost] = slope_between(from, points[corners[i]]);
      const Slope<Number> slope{gain, cost / unit};
      for (Cost step = 1; step <= slope.cost; ++step) {
        const Wide<Number> rise = Wide<Number>(gain) * step;
        hull_.push_back({from.removed + static_cast<Number>(rise / slope.cost), slope});
      }
    }
  }

  std::size_t last() const { return values_.size() - 1; }
  const Number& operator[](std::size_t at) const { return values_[at]; }
  /// The height of the hull at a point, rounded down.
  const Number& hull(std::size_t at) const { return hull_[at].height; }
  const Slope<Number>& slope_into(std::size_t at) const { return hull_[at].slope; }

 private:
  struct HullStep {
    Number height = 0;
    Slope<Number> slope;
  };
  std::vector<Number> values_;
  std::vector<HullStep> hull_;
};

/// The most that the two curves remove together for the cost i + j, where (i, j) is the best split of that
/// cost between their hulls. The sum of the hulls falls on both sides of (i, j), so the search outwards ends
/// as soon as the hulls cannot beat the best split so far.
template <class Number>
Number best_split(const Grid<Number>& left, const Grid<Number>& right, std::size_t i, std::size_t j) {
  // Either i or j is at a corner of its hull, so the rounded heights still give a valid bound.
  const Number ceiling = left.hull(i) + right.hull(j);
  Number best = left[i] + right[j];
  const auto search = [&](const Grid<Number>& more, std::size_t up, const Grid<Number>& less,
                          std::size_t down) {
    while (best < ceiling && up < more.last() && down > 0) {
      ++up;
      --down;
      if (more.hull(up) + less.hull(down) < best) return;
      best = std::max<Number>(best, more[up] + less[down]);
    }
  };
  search(left, i, right, j);
  search(right, j, left, i);
  return best;
}

template <class Number>
Points<Number> add_on_grid(const Grid<Number>& left, const Grid<Number>& right, Cost unit, Cost cap,
                           const Control& control) {
  Points<Number> sum(1);
  std::size_t i = 0;
  std::size_t j = 0;
  for (Cost cost = unit; cost <= cap && (i < left.last() || j < right.last()); cost += unit) {
    control.throw_if_stopped();
    const bool go_right =
        i == left.last() ||
        (j < right.last() && right.slope_into(j + 1).is_steeper_than(left.slope_into(i + 1)));
    if (go_right) {
      ++j;
    } else {
      ++i;
    }
    append_if_better(sum, cost, best_split(left, right, i, j));
  }
  return sum;
}

/// Lowers least[i + j] to bent[i] * other[j], for each i at which `bent` bends or ends. For a fixed total
/// cost, the product of two straight pieces is least at an end of one of them, so the best split has one side
/// at a bend. A leaf's curve has few bends: about the square root of its answers at most.
template <class Number>
void multiply_at_bends(const std::vector<Number>& bent, const std::vector<Number>& other,
                       std::vector<Number>& least, const Control& control) {
  for (std::size_t i = 0; i < std::min(bent.size(), least.size()); ++i) {
    if (i > 0 && i + 1 < bent.size() && bent[i - 1] - bent[i] == bent[i] - bent[i + 1]) continue;
    control.throw_if_stopped();
    const Number& factor = bent[i];
    for (std::size_t j = 0; j < std::min(other.size(), least.size() - i); ++j) {
      least[i + j] = std::min<Number>(least[i + j], factor * other[j]);
    }
  }
}

template <class Number>
std::vector<Number> survivors(const Points<Number>& points, const Number& answers) {
  std::vector<Number> left;
  left.reserve(points.size());
  for (const Point<Number>& point : points) left.push_back(answers - point.removed);
  return left;
}

}  // namespace convolution

/// The curve of two disjoint sets of answers: a (max, +) convolution, up to `cap`.
template <class Number>
Points<Number> add_curves(const Points<Number>& left, const Points<Number>& right, Cost cap,
                          const Control& control) {
  using namespace convolution;
  constexpr std::size_t kMostGridPerPoint = 16;
  const Cost unit = std::max<Cost>(1, cost_unit(left, cost_unit(right)));
  const auto grid_size = static_cast<std::size_t>((left.back().cost + right.back().cost) / unit);
  if (grid_size > kMostGridPerPoint * (left.size() + right.size())) {
    return PairSearch(left, right, cap, control, std::plus<Number>()).run();
  }
  return add_on_grid(Grid<Number>(left, unit), Grid<Number>(right, unit), unit, cap, control);
}

/// The curve of a cross product, whose survivors multiply: a (min, x) convolution, up to `cap`.
template <class Number>
Points<Number> multiply_curves(const Points<Number>& left, const Number& left_answers,
                               const Points<Number>& right, const Number& right_answers, Cost cap,
                               const Control& control) {
  using namespace convolution;
  const Number answers = left_answers * right_answers;
  const Cost unit = std::max<Cost>(1, cost_unit(left, cost_unit(right)));
  const auto steps = static_cast<Cost>(left.size() + right.size() - 2);
  if (left.back().cost + right.back().cost != steps * unit) {
    const auto removed = [&](const Number& from_left, const Number& from_right) {
      return Number(answers - (left_answers - from_left) * (right_answers - from_right));
    };
    return PairSearch(left, right, cap, control, removed).run();
  }
  const std::vector<Number> left_survivors = survivors(left, left_answers);
  const std::vector<Number> right_survivors = survivors(right, right_answers);
  std::vector<Number> least(std::min(steps, cap / unit) + 1, answers);
  multiply_at_bends(left_survivors, right_survivors, least, control);
  multiply_at_bends(right_survivors, left_survivors, least, control);
  Points<Number> product;
  product.reserve(least.size());
  for (std::size_t i = 0; i < least.size(); ++i) {
    append_if_better<Number>(product, static_cast<Cost>(i) * unit, answers - least[i]);
  }
  return product;
}

}  // namespace delprop
