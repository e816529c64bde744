// The shortcuts for sums and products, on curves too long for brute force, against trying every pair.
#include <gtest/gtest.h>

#include <map>

#include "solver/exact/convolution.h"
#include "solver/exact/knapsack.h"
#include "tests/support/instances.h"

namespace delprop::testing {
namespace {

using Curve = Points<std::uint64_t>;

/// Few distinct gains make straight pieces and ties, which is where the shortcuts could go wrong.
Curve random_curve(Random& random, int most_points, int most_step, int most_gain, Cost unit = 1) {
  Curve curve(1);
  int gain = draw(random, 1, most_gain);
  for (int left = draw(random, 0, most_points); left > 0; --left) {
    if (draw(random, 0, 2) == 0) gain = draw(random, 1, most_gain);
    curve.push_back({curve.back().cost + unit * draw(random, 1, most_step), curve.back().removed + gain});
  }
  return curve;
}

template <class Combine>
Curve every_pair(const Curve& left, const Curve& right, Cost cap, const Combine& combine) {
  std::map<Cost, std::uint64_t> most;
  for (const auto& a : left) {
    for (const auto& b : right)
      most[a.cost + b.cost] = std::max(most[a.cost + b.cost], combine(a.removed, b.removed));
  }
  Curve curve;
  for (const auto& [cost, removed] : most) {
    if (cost <= cap && (curve.empty() || removed > curve.back().removed)) curve.push_back({cost, removed});
  }
  return curve;
}

int most_step_for(int seed) {
  return seed % 2 == 0 ? 1 : seed % 4 == 1 ? 4 : 200;
}

TEST(Curves, SumsMatchEveryPair) {
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const Cost unit = seed % 3 == 0 ? 5 : 1;
    const Curve left = random_curve(random, 20, most_step_for(seed), 2 + seed % 17, unit);
    const Curve right = random_curve(random, 20, most_step_for(seed), 2 + seed % 17, unit);
    const Cost cap = seed % 5 == 0 ? 12 : kAnyCost;
    ASSERT_EQ(add_curves(left, right, cap, {}), every_pair(left, right, cap, std::plus<>()))
        << "seed " << seed;
  }
}

TEST(Curves, ProductsMatchEveryPair) {
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const Curve left = random_curve(random, 20, most_step_for(seed), 9);
    const Curve right = random_curve(random, 20, most_step_for(seed), 9);
    const std::uint64_t m = std::max<std::uint64_t>(1, left.back().removed + draw(random, 0, 1));
    const std::uint64_t n = std::max<std::uint64_t>(1, right.back().removed + draw(random, 0, 1));
    const Cost cap = seed % 5 == 0 ? 12 : kAnyCost;
    ASSERT_EQ(multiply_curves(left, m, right, n, cap, {}),
              every_pair(left, right, cap, [&](auto a, auto b) { return m * n - (m - a) * (n - b); }))
        << "seed " << seed;
  }
}

TEST(Curves, LongPricedCurvesMatchEveryPair) {
  Random random(1);
  // Equal slopes leave no block to pass over, so the pairs found must be thinned on the way.
  Curve left(1);
  Curve right(1);
  for (Curve* curve : {&left, &right}) {
    for (int i = 0; i < 400; ++i) {
      const int step = draw(random, 1, 1'000'000);
      curve->push_back({curve->back().cost + step, curve->back().removed + step});
    }
  }
  EXPECT_EQ(add_curves(left, right, kAnyCost, {}), every_pair(left, right, kAnyCost, std::plus<>()));
}

TEST(Curves, AProductOfConcaveCurvesNeedNotBeConcave) {
  const Curve left = {{0, 0}, {1, 5}, {2, 6}, {3, 7}, {4, 8}, {5, 9}, {6, 10}};
  const Curve right = {{0, 0}, {1, 1}, {2, 2}, {3, 3}};
  EXPECT_EQ(multiply_curves<std::uint64_t>(left, 10, right, 3, kAnyCost, {}),
            (Curve{{0, 0}, {1, 15}, {2, 20}, {3, 30}}));
}

TEST(Knapsack, FindsTheCheapestChoiceForEveryK) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    Knapsack<std::uint64_t> knapsack;
    Curve all(1);
    Curve group;
    for (int left = draw(random, 1, 14); left > 0; --left) {
      // Repeated groups tie exactly.
      if (group.empty() || draw(random, 0, 2) > 0) {
        group =
            random_curve(random, 2 + seed % 4, std::min(most_step_for(seed), 9), 3 + seed % 9, 1 + seed % 3);
      }
      knapsack.add_group(group);
      all = every_pair(all, group, kAnyCost, std::plus<>());
    }
    knapsack.close();
    for (std::uint64_t k = 0; k <= all.back().removed; ++k) {
      const auto choice = knapsack.choose(k, {});
      Point<std::uint64_t> total;
      for (std::size_t i = 0; i < choice.size(); ++i) {
        total.cost += knapsack.group(i)[choice[i]].cost;
        total.removed += knapsack.group(i)[choice[i]].removed;
      }
      ASSERT_GE(total.removed, k) << "seed " << seed;
      ASSERT_EQ(total.cost, first_reaching(all, k)->cost) << "seed " << seed << ", k " << k;
    }
  }
}

TEST(Knapsack, ProvesAParityGapAmongManyEqualGroups) {
  Knapsack<std::uint64_t> knapsack;
  for (int i = 0; i < 50'000; ++i) knapsack.add_group({{0, 0}, {1, 1}, {2, 10}});
  knapsack.close();
  Cost cost = 0;
  for (const std::uint32_t point : knapsack.choose(250'004, {})) cost += point;
  EXPECT_EQ(cost, 50'002);
}

}  // namespace
}  // namespace delprop::testing
