// Random instances of every kind of query, with their true optima.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <string>
#include <vector>

#include "solver/cover/cover.h"
#include "solver/join/counting.h"
#include "tests/support/brute_force.h"
#include "tests/support/instances.h"

namespace delprop::testing {

inline const std::vector<std::string> kFullRules = {"xy: Rx Sxy Ty",
                                                    "wxyz: Rwx Sxy Tyz",
                                                    "xyz: Rxy Syz Tzx",
                                                    "wxyz: Rwx Sxy Tyz Uzw",
                                                    "gxy: Rgx Sgxy Tgy",
                                                    "wxyz: Rxy Syz Tzx Uxw",
                                                    "xyz: Rx Sxy Ty Uz",
                                                    "xy: Rxy Sxy Tx",
                                                    "wxyz: Rwx Sxy Tyz w!z",
                                                    "xyz: Rxy Syz x<z",
                                                    "wxyz: Rwx Sxy Tyz w!y x!z w!z"};
inline const std::vector<std::string> kSelfJoinRules = {"xyz: Exy Eyz",          "wxyz: Ewx Exy Eyz",
                                                        "xyz: Exy Eyz Ezx",      "xy: Vx Exy Vy",
                                                        "wxyz: Ewx Exy Eyz w!z", "wxyz: Ewx Exy Eyz Ezw"};
inline const std::vector<std::string> kGroupedRules = {"x: Rxy Sy",
                                                       "xz: Rxy Syz",
                                                       ": Rxy Syz Tzx",
                                                       "x: Exy Eyz",
                                                       ": Exy Eyx Vx",
                                                       "x: Rxy Syz x!z",
                                                       "xy: Rxy Sy; xy: Txy Sx",
                                                       "x: Rxy Sy; x: Tx",
                                                       "w: Rwx Sxy Tyz",
                                                       "wz: Rwx Sxy Tyz",
                                                       "xz: Exy Eyz",
                                                       "wz: Rwx Sxy Tyz w<y",
                                                       "xy: Rxw Sxy Tyz",
                                                       "x: Rxy Sz",
                                                       "xyz: Rwx Syzw Tyx",
                                                       "xz: Rwx Sxy Tyz Uzw",
                                                       "x: Rxy Syz Tzx",
                                                       "x: Rxy Syz; x: Txy"};

inline std::vector<std::string> all_rules() {
  std::vector<std::string> rules = kFullRules;
  rules.insert(rules.end(), kSelfJoinRules.begin(), kSelfJoinRules.end());
  rules.insert(rules.end(), kGroupedRules.begin(), kGroupedRules.end());
  return rules;
}

inline Instance joined_instance(const std::string& rules, const Tables& tables) {
  Instance instance = instance_of(rules, tables);
  for (Body& body : instance.bodies) body = without_dangling_rows(body, Control{});
  std::erase_if(instance.bodies, [](const Body& body) { return body.atoms[0].size == 0; });
  return instance;
}

inline Cost cost_of(const Instance& instance, const std::vector<TupleId>& tuples) {
  Cost cost = 0;
  for (const TupleId tuple : tuples) {
    EXPECT_NE(instance.cost(tuple), kProtected);
    if (instance.cost(tuple) != kProtected) cost += instance.cost(tuple);
  }
  return cost;
}

struct SmallCase {
  Instance instance;
  BruteForce oracle;
  std::vector<Cost> cheapest;  // By k, up to the most that can be removed.

  std::size_t removable() const { return cheapest.size() - 1; }
  std::size_t most_within(Cost budget) const {
    return std::ranges::upper_bound(cheapest, budget) - cheapest.begin() - 1;
  }
  /// What holds for every method under every limit.
  void expect_honest(const CoverSolution& solution, std::size_t k) const {
    EXPECT_EQ(solution.removed, oracle.removed_by(solution.tuples));
    EXPECT_GE(solution.removed, k);
    EXPECT_EQ(solution.cost, cost_of(instance, solution.tuples));
    EXPECT_LE(solution.lower_bound, cheapest[k]);
  }
};

/// A third of the cases have unit costs, a third prices, and a third protected tuples too.
inline void price_modestly(Instance& instance, Random& random) {
  const int pricing = draw(random, 0, 2);
  if (pricing > 0)
    price_randomly(instance, random, draw(random, 0, 3) == 0 ? 5000 : 9, pricing == 2 ? 25 : 0);
}

/// Prices lie a few units above small multiples of a power of ten, from 10^4 to 10^14. In a quarter of the
/// cases each has a power of its own.
inline void price_dearly(Instance& instance, Random& random) {
  const int digits = draw(random, 4, 14);
  const int multiples = draw(random, 1, digits < 14 ? 3 : 1);
  const bool is_mixed = draw(random, 0, 3) == 0;
  price_randomly(instance, random, 5, draw(random, 0, 1) * 25);
  std::vector<Cost> costs = *instance.costs;
  for (Cost& cost : costs) {
    Cost base = draw(random, 1, multiples);
    for (int digit = is_mixed ? draw(random, 0, digits) : digits; digit > 0; --digit) base *= 10;
    if (cost != kProtected) cost += base;
  }
  instance.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
}

using Pricing = void (*)(Instance&, Random&);

/// DELPROP_CASES multiplies the number of cases.
inline void for_small_cases(const std::vector<std::string>& rules, int count,
                            const std::function<void(const SmallCase&, Random&)>& check,
                            Pricing price = price_modestly, std::size_t most_candidates = 14) {
  const char* factor = std::getenv("DELPROP_CASES");
  count *= factor != nullptr ? std::stoi(factor) : 1;
  for (int seed = 0; count > 0 && !::testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const std::string& rule = rules[seed % rules.size()];
    SCOPED_TRACE(rule + ", seed " + std::to_string(seed));
    const int rows = rule.find('E') == std::string::npos ? draw(random, 3, 8) : draw(random, 6, 16);
    Instance instance = joined_instance(rule, random_tables(random, rule, rows, draw(random, 3, 4)));
    price(instance, random);
    const BruteForce oracle(instance);
    if (oracle.candidates().size() < 3 || oracle.candidates().size() > most_candidates) continue;
    std::vector<Cost> cheapest = oracle.cheapest();
    std::erase(cheapest, kProtected);
    if (cheapest.size() < 2) continue;
    check({instance, oracle, cheapest}, random);
    --count;
  }
}

}  // namespace delprop::testing
