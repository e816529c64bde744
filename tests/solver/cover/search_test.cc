// The anytime search on instances too large for brute force.
#include <set>

#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

struct LargeCase {
  Instance instance;
  Count answers;

  CoverSolution solve(const Count& k, const SearchOptions& options = {}, const Control& control = {}) const {
    const CoverSolution solution = cover_answers(instance, answers, k, options, control);
    EXPECT_EQ(solution.removed, answers - count_answers(without_tuples(instance, solution.tuples), {}));
    EXPECT_GE(solution.removed, k);
    EXPECT_EQ(solution.cost, cost_of(instance, solution.tuples));
    EXPECT_LE(solution.lower_bound, solution.cost);
    return solution;
  }
};

/// Small values are the commonest, as hubs are.
LargeCase skewed_case(const std::string& rules, int rows, int domain, int seed = 1, int costliest = 1) {
  Random random(seed);
  Tables tables = random_tables(random, rules, rows, domain);
  for (auto& [name, table] : tables) {
    std::set<std::vector<ValueId>> distinct;
    for (std::vector<ValueId> row : table) {
      for (ValueId& value : row) value = value * value / domain;
      distinct.insert(row);
    }
    table.assign(distinct.begin(), distinct.end());
  }
  Instance instance = joined_instance(rules, tables);
  if (costliest > 1) price_randomly(instance, random, costliest, 0);
  return {instance, count_answers(instance, {})};
}

TEST(Search, AgreesWithThePlainProgram) {
  int seed = 0;
  for (const std::string& rules : all_rules()) {
    SCOPED_TRACE(rules);
    ++seed;
    const LargeCase large = skewed_case(rules, 22, 8, seed, seed % 2 == 0 ? 1 : 20);
    if (large.answers < 2) continue;
    const Count k = large.answers * 2 / 3;
    const CoverSolution found = large.solve(k, {Method::Exact});
    EXPECT_EQ(found.cost, found.lower_bound);
    EXPECT_EQ(found.cost, large.solve(k, {Method::Ilp}).cost);
    EXPECT_LE(found.cost, large.solve(k, {Method::PrimalDual}).cost);
  }
}

TEST(Search, ExactBranchingAgreesWithCbc) {
  // With each price raised by a base above all of them together, the order of the solutions is the same for
  // every such base. One base suits Cbc, and the other does not.
  constexpr Cost kSmallBase = 1000;
  constexpr Cost kLargeBase = 1'000'000'000'000;
  int seed = 0;
  for (const std::string& rules : all_rules()) {
    SCOPED_TRACE(rules);
    const LargeCase plain = skewed_case(rules, 22, 8, ++seed, 5);
    if (plain.answers < 2) continue;
    SearchOptions options{Method::Exact};
    options.disabled.set(static_cast<std::size_t>(Technique::Branching));
    const auto least_cost = [&](Cost base) {
      std::vector<Cost> costs = *plain.instance.costs;
      for (Cost& cost : costs) cost += base;
      LargeCase raised = plain;
      raised.instance.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
      const CoverSolution found = raised.solve(plain.answers * 2 / 3, options);
      EXPECT_EQ(found.cost, found.lower_bound);
      return std::pair(found.cost / base, found.cost % base);
    };
    EXPECT_EQ(least_cost(kLargeBase), least_cost(kSmallBase));
  }
}

TEST(Search, GivesTheSameSolutionEveryTime) {
  for (const char* rules : {"wxyz: Rwx Sxy Tyz", "xyz: Rxy Syz Tzx"}) {
    const LargeCase large = skewed_case(rules, 12000, 500);
    const CoverSolution first = large.solve(large.answers / 5, {Method::Exact});
    for (int again = 0; again < 3; ++again) {
      const CoverSolution next = large.solve(large.answers / 5, {Method::Exact});
      EXPECT_EQ(next.tuples, first.tuples);
      EXPECT_EQ(next.method, first.method);
    }
  }
}

TEST(Search, SolvesLargeJoinsInLittleMemory) {
  for (const char* rules :
       {"wxyz: Rwx Sxy Tyz", "wxyz: Ewx Exy Eyz", "wxyz: Ewx Exy Eyz w!z", "wxyz: Rwx Sxy Tyz Uzw"}) {
    SCOPED_TRACE(rules);
    const LargeCase large = skewed_case(rules, 6000, 150);
    ASSERT_GT(large.answers, 500'000);
    Control control;
    const std::stop_source stop;
    control.stop = stop.get_token();
    control.on_progress = [&](const Progress& progress) {
      if (progress.cost && *progress.cost <= 1.2 * progress.lower_bound.value_or(0)) stop.request_stop();
    };
    const CoverSolution solution = large.solve(large.answers / 2, {Method::Exact, {}, 60 << 20}, control);
    EXPECT_LE(solution.cost, 1.2 * solution.lower_bound);
  }
}

TEST(Search, SolvesLargeProjectionsInLittleMemory) {
  for (const char* rules : {"wz: Rwx Sxy Tyz", "xz: Rxy Syz", "wz: Rwx Sxy Tyz w!z"}) {
    SCOPED_TRACE(rules);
    const LargeCase large = skewed_case(rules, 3000, 60);
    const CoverSolution solution = large.solve(large.answers / 4, {Method::Exact, {}, 1 << 20});
    EXPECT_LE(solution.cost, 1.2 * solution.lower_bound);
  }
}

TEST(Search, CountsPast64Bits) {
  // Nine legs over a complete graph: a tuple is in 1 of 100^2 answers, so every count is a close call.
  Rows all;
  for (ValueId from = 0; from < 100; ++from) {
    for (ValueId to = 0; to < 100; ++to) all.push_back({from, to});
  }
  Tables tables;
  for (const char name : std::string("ABCDEFGHI")) tables[name] = all;
  const Instance instance = joined_instance("abcdefghij: Aab Bbc Ccd Dde Eef Ffg Ggh Hhi Iij", tables);
  const LargeCase large{instance, pow(Count(100), 10)};
  const SearchOptions brief{.time_limit = 0.2};
  EXPECT_EQ(large.solve(1).cost, 1);
  EXPECT_EQ(large.solve(large.answers / 100).lower_bound, 100);
  const CoverSolution one_more = large.solve(large.answers / 100 + 1, brief);
  EXPECT_GE(one_more.cost, 101);
  EXPECT_LE(one_more.lower_bound, 101);
}

TEST(Search, AStopGivesTheBestSoFarAndProgressClosesIn) {
  const LargeCase large = skewed_case("xyz: Exy Eyz Ezx", 6000, 120);
  const std::stop_source stop;
  std::vector<Progress> reports;
  const Control control{stop.get_token(), [&](const Progress& progress) {
                          if (progress.cost) reports.push_back(progress);
                          if (reports.size() == 3) stop.request_stop();
                        }};
  const CoverSolution solution = large.solve(large.answers * 95 / 100, {Method::Exact}, control);
  EXPECT_EQ(solution.limit, Limit::Interrupt);
  ASSERT_GE(reports.size(), 3);
  EXPECT_LE(reports[2].cost, reports[0].cost);
  EXPECT_GE(reports[2].lower_bound, reports[0].lower_bound);
  EXPECT_LE(solution.cost, reports[2].cost);
  EXPECT_THROW(large.solve(1, {}, control), Stopped);
}

TEST(Search, WithNoTimeOnlyAutoHasASolution) {
  const LargeCase large = skewed_case("xyz: Rxy Syz Tzx", 300, 20);
  EXPECT_EQ(large.solve(large.answers / 2, {.time_limit = 0}).limit, Limit::Time);
  EXPECT_THROW(large.solve(large.answers / 2, {Method::Ilp, 0}), Fault);
  EXPECT_THROW(large.solve(large.answers / 2, {Method::Ilp, {}, 1000}), Fault);
}

TEST(Search, LogsEachImprovementWithItsTechnique) {
  const LargeCase large = skewed_case("xyz: Exy Eyz", 40, 8);
  std::string log;
  const CoverSolution solution =
      large.solve(large.answers * 9 / 10, {Method::Exact},
                  {.on_log = [&](const std::string& line) { log += line + "\n"; }});
  EXPECT_NE(log.find("cost " + std::to_string(solution.cost) + " by "), std::string::npos) << log;
  EXPECT_NE(log.find("lower bound " + std::to_string(solution.cost) + " by "), std::string::npos) << log;
}

TEST(Search, CbcPrintsNothing) {
  const LargeCase large = skewed_case("xyz: Rxy Syz Tzx", 40, 8);
  ::testing::internal::CaptureStdout();
  large.solve(large.answers * 9 / 10, {Method::Ilp});
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
}

}  // namespace
}  // namespace delprop::testing
