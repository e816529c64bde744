#pragma once

#include <memory>
#include <vector>

#include "solver/cover/core/sets.h"

namespace delprop::cover {

/// The best solution found for each cost. Solutions are prefixes of shared orders, so memory stays linear.
class ParetoFront {
 public:
  struct Point {
    Cost cost = 0;
    double survivors = 0;
    std::shared_ptr<const Selection> order;
    std::size_t length = 0;

    Selection selection() const {
      return {order->begin(), order->begin() + static_cast<std::ptrdiff_t>(length)};
    }
  };

  explicit ParetoFront(double answers);

  void add(Chain chain, const Sets& sets);
  void add(const Candidate& candidate);
  /// The points start at cost 0. Their costs rise, and their survivors fall.
  const std::vector<Point>& points() const { return points_; }
  /// Returns the point with the fewest survivors among those that cost at most `budget`.
  const Point& within(Cost budget) const;

 private:
  void merge(const std::vector<Point>& points);

  std::vector<Point> points_;
};

}  // namespace delprop::cover
