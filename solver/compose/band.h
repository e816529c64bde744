// Lets the hard components of a query stand as leaves in the exact algorithm. The curve of each is known only
// as a band between two edges: what known solutions achieve, and a proven bound. Running the tree on the
// achieved edges gives a solution, and running it on the bounds gives a bound. The points that the two runs
// use tell which part to work on next.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "solver/compose/hard_part.h"
#include "solver/exact/frontier.h"

namespace delprop {

/// A record that the tree asked a part to remove k answers, with the point of the band that it used for that.
struct Demand {
  HardPart* part = nullptr;
  Count k;
  Point<Count> point;
};

struct Band {
  enum class Edge { Achieved, Bound };

  std::deque<HardPart> parts;
  Edge edge = Edge::Achieved;   ///< The edge that frontiers read. They must be made again after a change.
  std::vector<Demand> demands;  ///< Each call of cheapest() that collects tuples, for a k above 0, adds one.
};

template <class Number>
class BandFamily final : public FrontierFamily<Number> {
 public:
  BandFamily(Band& band, std::vector<HardPart> parts) : band_(band), first_part_(band.parts.size()) {
    std::ranges::move(parts, std::back_inserter(band.parts));
  }

  std::unique_ptr<Frontier<Number>> at(KeyId context) const override {
    return std::make_unique<Edge>(band_, band_.parts[first_part_ + context]);
  }

 private:
  class Edge final : public Frontier<Number> {
   public:
    Edge(Band& band, HardPart& part)
        : band_(band),
          part_(part),
          points_(band.edge == Band::Edge::Bound ? part.bound() : part.achieved()) {}

    Number answers() const override { return static_cast<Number>(part_.answers()); }
    Point<Number> end() const override { return narrow(points_.back()); }

    Points<Number> points(Cost cap) const override {
      Points<Number> points;
      for (const Point<Count>& point : points_) {
        if (point.cost <= cap) points.push_back(narrow(point));
      }
      return points;
    }

    Point<Number> cheapest(const Number& k, std::vector<TupleId>* tuples) const override {
      const Point<Count>& point = *first_reaching(points_, Count(k));
      if (tuples != nullptr && k > 0) {
        band_.demands.push_back({&part_, k, point});
        if (band_.edge == Band::Edge::Achieved) part_.collect(point.cost, *tuples);
      }
      return narrow(point);
    }

   private:
    static Point<Number> narrow(const Point<Count>& point) {
      return {point.cost, static_cast<Number>(point.removed)};
    }

    Band& band_;
    HardPart& part_;
    const Points<Count>& points_;
  };

  Band& band_;
  std::size_t first_part_;
};

}  // namespace delprop
