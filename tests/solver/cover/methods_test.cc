// Every method against brute force.
#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

/// So little that answers are summed by messages or streamed, not listed.
std::uint64_t scant_memory(const SmallCase& small, Random& random) {
  return small.oracle.answers() * draw(random, 100, 220);
}

void check_answers(const std::vector<std::string>& rules, int count, Method method, bool is_exact,
                   Pricing price = price_modestly) {
  for_small_cases(
      rules, count,
      [&](const SmallCase& small, Random& random) {
        for (const std::size_t k : {std::size_t(draw(random, 1, small.removable())), small.removable()}) {
          const CoverSolution solution =
              cover_answers(small.instance, small.oracle.answers(), k, {method}, {});
          small.expect_honest(solution, k);
          EXPECT_EQ(solution.limit, Limit::None);
          if (is_exact) {
            EXPECT_EQ(solution.lower_bound, solution.cost) << "k = " << k;
          }
        }
      },
      price);
}

TEST(Cover, AutoIsProvenOptimalWhenSmall) {
  check_answers(all_rules(), 2000, Method::Auto, true);
}

TEST(Cover, ThePlainProgramIsOptimal) {
  check_answers(all_rules(), 300, Method::Ilp, true);
}

TEST(Cover, GreedyIsHonest) {
  check_answers(all_rules(), 500, Method::Greedy, false);
}

TEST(Cover, PrimalDualIsHonestOnProjectionsAndUnions) {
  check_answers(kGroupedRules, 300, Method::PrimalDual, false);
}

TEST(Cover, PrimalDualKeepsItsFactorListedOrNot) {
  std::vector<std::string> rules = kFullRules;
  rules.insert(rules.end(), kSelfJoinRules.begin(), kSelfJoinRules.end());
  for_small_cases(rules, 1500, [](const SmallCase& small, Random& random) {
    const std::size_t k = draw(random, 1, small.removable());
    const auto atoms = static_cast<Cost>(small.instance.bodies[0].atoms.size());
    for (const std::uint64_t memory : {std::uint64_t{1} << 30, scant_memory(small, random)}) {
      const CoverSolution solution =
          cover_answers(small.instance, small.oracle.answers(), k, {Method::PrimalDual, {}, memory}, {});
      small.expect_honest(solution, k);
      if (solution.limit == Limit::None) {
        EXPECT_LE(solution.cost, atoms * small.cheapest[k]);
      }
    }
  });
}

TEST(Cover, AutoIsNeverDearerThanPrimalDual) {
  for_small_cases(all_rules(), 2000, [](const SmallCase& small, Random& random) {
    const std::size_t k = draw(random, 1, small.removable());
    // With room to list, auto is optimal; the promise is at stake where it has none.
    const std::uint64_t memory = scant_memory(small, random);
    const auto solve = [&](Method method) {
      return cover_answers(small.instance, small.oracle.answers(), k, {method, {}, memory}, {});
    };
    const CoverSolution found = solve(Method::Auto);
    try {
      EXPECT_LE(found.cost, solve(Method::PrimalDual).cost);
    } catch (const Fault&) {
      EXPECT_EQ(found.method, "whole-relation");
    }
  });
}

TEST(Cover, RunsWithNoLimitRepeat) {
  for_small_cases(all_rules(), 1000, [](const SmallCase& small, Random& random) {
    const std::size_t k = draw(random, 1, small.removable());
    const auto solve = [&] {
      return cover_answers(small.instance, small.oracle.answers(), k, {Method::Exact}, {});
    };
    const CoverSolution first = solve();
    const CoverSolution second = solve();
    EXPECT_EQ(first.tuples, second.tuples);
    EXPECT_EQ(first.method, second.method);
  });
}

TEST(Cover, BoundsHoldWithoutListing) {
  int unproven = 0;
  for_small_cases(all_rules(), 2000, [&](const SmallCase& small, Random& random) {
    const std::size_t k = draw(random, 1, small.removable());
    const SearchOptions options{.memory_limit = scant_memory(small, random)};
    const CoverSolution solution = cover_answers(small.instance, small.oracle.answers(), k, options, {});
    small.expect_honest(solution, k);
    EXPECT_EQ(solution.limit, solution.lower_bound < solution.cost ? Limit::Memory : Limit::None);
    unproven += solution.lower_bound < solution.cost ? 1 : 0;
  });
  EXPECT_GT(unproven, 0) << "the memory limit did not keep the answers from being listed";
}

void check_budget(const SmallCase& small, Cost budget) {
  const std::size_t most = small.most_within(budget);
  for (const Method method : {Method::Auto, Method::Exact, Method::Greedy, Method::PrimalDual, Method::Ilp}) {
    const CoverSolution solution =
        cover_within_budget(small.instance, small.oracle.answers(), budget, {method}, {});
    small.expect_honest(solution, solution.removed.convert_to<std::size_t>());
    EXPECT_LE(solution.cost, budget);
    EXPECT_GE(solution.removed_bound, most);
    if (method == Method::Greedy || method == Method::PrimalDual) continue;
    EXPECT_EQ(solution.removed_bound, solution.removed);
    EXPECT_EQ(solution.lower_bound, solution.cost);
  }
}

TEST(Cover, BudgetsRemoveTheMostForTheLeast) {
  for_small_cases(all_rules(), 800, [](const SmallCase& small, Random& random) {
    check_budget(small, draw(random, 0, static_cast<int>(small.cheapest.back()) + 1));
  });
}

void expect_band_holds(const SmallCase& small, const CoverCurve& curve, bool is_exact) {
  ASSERT_EQ(curve.points.front().cost, 0);
  EXPECT_EQ(curve.points.back().removed, small.removable());
  for (std::size_t at = 0; at < curve.points.size(); ++at) {
    const BandPoint& point = curve.points[at];
    const Cost last = at + 1 < curve.points.size() ? curve.points[at + 1].cost - 1 : small.cheapest.back();
    const std::vector<TupleId> tuples = curve.tuples_at(at);
    EXPECT_EQ(point.removed, small.oracle.removed_by(tuples));
    EXPECT_LE(cost_of(small.instance, tuples), point.cost);
    EXPECT_GE(point.removed_bound, small.most_within(last));
    EXPECT_TRUE(at == 0 || point.cost > curve.points[at - 1].cost);
    EXPECT_TRUE(!is_exact || point.removed_bound == point.removed) << "at cost " << point.cost;
  }
}

TEST(Cover, SmallCurvesAreExact) {
  for_small_cases(all_rules(), 400, [](const SmallCase& small, Random&) {
    expect_band_holds(small, cover_curve(small.instance, small.oracle.answers(), {}, {}), true);
  });
}

TEST(Cover, TheBandHoldsTheTrueCurveForEveryMethodAndLimit) {
  for_small_cases(all_rules(), 300, [](const SmallCase& small, Random& random) {
    for (const SearchOptions& options :
         {SearchOptions{Method::Greedy}, SearchOptions{Method::PrimalDual}, SearchOptions{.time_limit = 0},
          SearchOptions{.memory_limit = scant_memory(small, random)}}) {
      expect_band_holds(small, cover_curve(small.instance, small.oracle.answers(), options, {}), false);
    }
  });
}

TEST(Cover, LargeClosePricesAreToldApartForATarget) {
  for (const Method method : {Method::Auto, Method::Exact, Method::Ilp}) {
    check_answers(all_rules(), 400, method, true, price_dearly);
  }
  for (const Method method : {Method::Greedy, Method::PrimalDual}) {
    check_answers(all_rules(), 200, method, false, price_dearly);
  }
}

TEST(Cover, LargeClosePricesAreToldApartForABudget) {
  const auto check = [](const SmallCase& small, Random& random) {
    const Cost enough = small.cheapest[draw(random, 1, small.removable())];
    check_budget(small, enough - 1);
    check_budget(small, enough);
  };
  for_small_cases(all_rules(), 300, check, price_dearly);
}

TEST(Cover, LargeClosePricesAreToldApartOnACurve) {
  const auto check = [](const SmallCase& small, Random&) {
    for (const Method method :
         {Method::Auto, Method::Exact, Method::Greedy, Method::PrimalDual, Method::Ilp}) {
      expect_band_holds(small, cover_curve(small.instance, small.oracle.answers(), {method}, {}),
                        method != Method::Greedy && method != Method::PrimalDual);
    }
  };
  for_small_cases(all_rules(), 150, check, price_dearly);
}

}  // namespace
}  // namespace delprop::testing
