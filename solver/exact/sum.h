// The frontier of a sum of groups whose answers are disjoint, but whose curves need not be concave. That
// arises for step 5 above a product, and for a leaf whose gains and costs both vary. One k is solved as a
// multiple-choice knapsack, and the whole curve by convolving the groups in pairs.
#pragma once

#include <cassert>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "solver/exact/convolution.h"
#include "solver/exact/knapsack.h"

namespace delprop {

template <class Number>
class Sum final : public Frontier<Number> {
 public:
  Sum(const FrontierFamily<Number>& inner, std::span<const KeyId> groups, const Control& control)
      : inner_(inner), groups_(groups), control_(control) {
    for (const KeyId group : groups) {
      const auto frontier = inner.at(group);
      const Points<Number> points = frontier->points(kAnyCost);
      answers_ += frontier->answers();
      end_.cost += points.back().cost;
      end_.removed += points.back().removed;
      knapsack_.add_group(points);
    }
    knapsack_.close();
  }

  Number answers() const override { return answers_; }
  Point<Number> end() const override { return end_; }
  Points<Number> points(Cost cap) const override { return add_groups(0, groups_.size(), cap); }

  Point<Number> cheapest(const Number& k, std::vector<TupleId>* tuples) const override {
    const std::vector<std::uint32_t> choice = knapsack_.choose(k, control_);
    Point<Number> total;
    for (std::size_t i = 0; i < choice.size(); ++i) {
      if (choice[i] == 0) continue;
      Point<Number> point = knapsack_.group(i)[choice[i]];
      if (tuples != nullptr) point = inner_.at(groups_[i])->cheapest(point.removed, tuples);
      total.cost += point.cost;
      total.removed += point.removed;
    }
    return total;
  }

 private:
  Points<Number> add_groups(std::size_t begin, std::size_t end, Cost cap) const {
    assert(begin < end);
    if (end - begin == 1) {
      const auto points = knapsack_.group(begin);
      return {points.begin(), std::ranges::upper_bound(points, cap, {}, &Point<Number>::cost)};
    }
    const std::size_t middle = begin + (end - begin) / 2;
    return add_curves(add_groups(begin, middle, cap), add_groups(middle, end, cap), cap, control_);
  }

  const FrontierFamily<Number>& inner_;
  std::span<const KeyId> groups_;
  const Control& control_;
  Knapsack<Number> knapsack_;
  Number answers_ = 0;
  Point<Number> end_;
};

template <class Number>
class SumFamily final : public FrontierFamily<Number> {
 public:
  /// `groups` lists, for each context of the sum, the contexts of `inner` that it adds up.
  SumFamily(std::unique_ptr<FrontierFamily<Number>> inner, Grouping groups, const Control& control)
      : inner_(std::move(inner)), groups_(std::move(groups)), control_(control) {}

  std::unique_ptr<Frontier<Number>> at(KeyId context) const override {
    const auto groups = groups_.of(context);
    if (groups.size() == 1) return inner_->at(groups[0]);
    return std::make_unique<Sum<Number>>(*inner_, groups, control_);
  }

 private:
  std::unique_ptr<FrontierFamily<Number>> inner_;
  Grouping groups_;
  const Control& control_;
};

}  // namespace delprop
