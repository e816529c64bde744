#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/exact/frontier.h"

namespace delprop {

/// Answers gained for a cost paid. Slopes compare exactly; the cost is positive.
template <class Number>
struct Slope {
  Number gain = 0;
  Cost cost = 1;

  bool is_steeper_than(const Slope& other) const {
    return Wide<Number>(gain) * other.cost > Wide<Number>(other.gain) * cost;
  }
};

template <class Number>
Slope<Number> slope_between(const Point<Number>& from, const Point<Number>& to) {
  return {to.removed - from.removed, to.cost - from.cost};
}

/// The indices of the corners of the least concave curve that lies above the points.
template <class Number>
std::vector<std::uint32_t> hull_corners(std::span<const Point<Number>> points) {
  std::vector<std::uint32_t> corners;
  for (std::uint32_t next = 0; next < points.size(); ++next) {
    while (corners.size() >= 2) {
      const Point<Number>& middle = points[corners.back()];
      if (slope_between(points[corners.end()[-2]], middle)
              .is_steeper_than(slope_between(middle, points[next])))
        break;
      corners.pop_back();
    }
    corners.push_back(next);
  }
  return corners;
}

}  // namespace delprop
