// The frontier of a cross product (step 7): the survivors of unrelated components multiply. Either side may
// lose nothing.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <utility>
#include <vector>

#include "solver/exact/convolution.h"
#include "solver/exact/frontier.h"

namespace delprop {

template <class Number>
class Product final : public Frontier<Number> {
 public:
  Product(std::unique_ptr<Frontier<Number>> left, std::unique_ptr<Frontier<Number>> right,
          const Control& control)
      : control_(control), left_{std::move(left)}, right_{std::move(right)} {
    // Emptying one side removes everything, so no costlier point of the other matters.
    const Cost cap = std::min(left_.emptying_cost(), right_.emptying_cost());
    left_.points = left_.frontier->points(cap);
    right_.points = right_.frontier->points(cap);
    end_ = cap == kAnyCost ? combined(left_.points.back(), right_.points.back())
                           : Point<Number>{cap, left_.answers * right_.answers};
  }

  Number answers() const override { return left_.answers * right_.answers; }
  Point<Number> end() const override { return end_; }

  Points<Number> points(Cost cap) const override {
    return multiply_curves(left_.points, left_.answers, right_.points, right_.answers,
                           std::min(cap, end_.cost), control_);
  }

  Point<Number> cheapest(const Number& k, std::vector<TupleId>* tuples) const override {
    // The more the left side loses, the less the right must: two pointers find every tight pair.
    const Point<Number>* best_left = nullptr;
    const Point<Number>* best_right = nullptr;
    std::size_t j = right_.points.size();
    for (const Point<Number>& left : left_.points) {
      while (j > 0 && combined(left, right_.points[j - 1]).removed >= k) --j;
      if (j == right_.points.size()) continue;
      if (best_left == nullptr || left.cost + right_.points[j].cost < best_left->cost + best_right->cost) {
        best_left = &left;
        best_right = &right_.points[j];
      }
    }
    assert(best_left != nullptr);
    if (tuples == nullptr) return combined(*best_left, *best_right);
    const Number may_survive = answers() - k;
    const Point<Number> left = left_.remove_enough(may_survive, right_.answers - best_right->removed, tuples);
    return combined(left, right_.remove_enough(may_survive, left_.answers - left.removed, tuples));
  }

 private:
  struct Factor {
    std::unique_ptr<Frontier<Number>> frontier;
    Number answers = frontier->answers();
    Points<Number> points;

    Cost emptying_cost() const {
      const Point<Number> end = frontier->end();
      return end.removed == answers ? end.cost : kAnyCost;
    }

    /// Removes just enough from this side that, with `other` survivors on the other side, at most
    /// `may_survive` answers of the product are left.
    Point<Number> remove_enough(const Number& may_survive, const Number& other,
                                std::vector<TupleId>* tuples) const {
      if (other * answers <= may_survive) return {};
      return frontier->cheapest(answers - may_survive / other, tuples);
    }
  };

  Point<Number> combined(const Point<Number>& left, const Point<Number>& right) const {
    return {left.cost + right.cost,
            left.removed * right_.answers + (left_.answers - left.removed) * right.removed};
  }

  const Control& control_;
  Factor left_;
  Factor right_;
  Point<Number> end_;
};

template <class Number>
class ProductFamily final : public FrontierFamily<Number> {
 public:
  ProductFamily(std::vector<std::unique_ptr<FrontierFamily<Number>>> factors, const Control& control)
      : factors_(std::move(factors)), control_(control) {
    assert(!factors_.empty());
  }

  std::unique_ptr<Frontier<Number>> at(KeyId context) const override {
    std::vector<std::unique_ptr<Frontier<Number>>> parts;
    parts.reserve(factors_.size());
    for (const auto& factor : factors_) parts.push_back(factor->at(context));
    // The factor whose curve ends at the lowest cost goes first, since that cost caps all the products after
    // it.
    std::ranges::iter_swap(parts.begin(), std::ranges::min_element(
                                              parts, {}, [](const auto& part) { return part->end().cost; }));
    std::unique_ptr<Frontier<Number>> product = std::move(parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i) {
      product = std::make_unique<Product<Number>>(std::move(product), std::move(parts[i]), control_);
    }
    return product;
  }

 private:
  std::vector<std::unique_ptr<FrontierFamily<Number>>> factors_;
  const Control& control_;
};

}  // namespace delprop
