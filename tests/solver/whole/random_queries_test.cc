// From query text and files to deletions, for each feature and their mixtures, against brute force.
#include <fmt/format.h>

#include <set>

#include "solver/prepare/bind.h"
#include "tests/solver/whole/workspace.h"
#include "tests/support/brute_force.h"
#include "tests/support/instances.h"

namespace delprop::testing {
namespace {

struct Features {
  bool nested = false;  ///< Built from common attributes and products, so that the tree is deep.
  bool projection = false;
  bool prices = false;
  bool keys = false;
  bool self_join = false;
  bool comparison = false;
  bool hard_component = false;
};

using Shape = std::vector<std::string>;  // One letter for each variable of each atom.

Shape nested_shape(Random& random, int atoms, char& next_variable) {
  if (atoms == 1) return {draw(random, 0, 5) == 0 ? std::string() : std::string(1, next_variable++)};
  const int left = draw(random, 1, atoms - 1);
  Shape shape = nested_shape(random, left, next_variable);
  for (const std::string& atom : nested_shape(random, atoms - left, next_variable)) shape.push_back(atom);
  for (int common = draw(random, 0, 4); common > 1; common -= 2, ++next_variable) {
    for (std::string& atom : shape) atom += next_variable;
  }
  return shape;
}

Shape random_shape(Random& random, const Features& features) {
  char next_variable = 'a';
  if (features.nested) return nested_shape(random, draw(random, 2, 5), next_variable);
  if (features.hard_component) {
    const std::vector<Shape> shapes = {
        {"a", "ab", "b", "c"}, {"ga", "gab", "gb", "gc"}, {"a", "ab", "b", "c", "cd", "d"}};
    return shapes[draw(random, 0, 2)];
  }
  Shape shape(draw(random, 2, 4));
  for (std::string& atom : shape) {
    std::set<char> variables;
    for (int left = draw(random, 1, 3); left > 0; --left)
      variables.insert(static_cast<char>('a' + draw(random, 0, 3)));
    atom.assign(variables.begin(), variables.end());
  }
  return shape;
}

struct Case {
  std::string program;
  std::map<std::string, std::string> files;

  /// With keys, the last column follows from the first.
  void add_relation(Random& random, const std::string& name, std::size_t arity, const Features& features) {
    const bool keyed = features.keys && arity > 1 && draw(random, 0, 1) == 0;
    const int domain = arity > 2 || features.nested ? 2 : 3;
    std::set<std::vector<int>> rows;
    for (int left = draw(random, 2, 7); left > 0; --left) {
      std::vector<int> row(arity);
      for (int& value : row) value = draw(random, 0, domain - 1);
      if (keyed) row.back() = row[0] / (domain - 1);
      rows.insert(row);
    }
    if (arity == 0) {
      program += name + "().\n";
      return;
    }
    for (const auto& row : rows) {
      files[name + ".facts"] +=
          fmt::format("{}\t{}\t{}\n", fmt::join(row, "\t"), draw(random, 1, 6), draw(random, 0, 3) == 0);
    }
    const std::vector<std::string> prices = {
        "", fmt::format(", cost=\"{}\"", arity), ", protected=true",
        fmt::format(", cost=\"{}\", protected=\"{}\"", arity, arity + 1)};
    program += fmt::format(".input {}(IO=file{})\n", name, prices[features.prices ? draw(random, 0, 3) : 0]);
  }
};

Case random_case(Random& random, const Features& features) {
  Case made;
  std::vector<std::string> body;
  std::set<char> variables;
  std::set<std::string> names;
  for (const std::string& atom : random_shape(random, features)) {
    const std::string name = fmt::format("R{}", features.self_join ? atom.size() : body.size());
    if (names.insert(name).second) made.add_relation(random, name, atom.size(), features);
    body.push_back(fmt::format("{}({})", name, fmt::join(atom, ", ")));
    variables.insert(atom.begin(), atom.end());
  }
  if (features.comparison) {
    body.push_back(fmt::format("{} {} {}", *variables.begin(),
                               draw(random, 0, 1) == 0 ? "!=" : "<=", *variables.rbegin()));
  }
  if (features.projection)
    std::erase_if(variables, [&](char /*variable*/) { return draw(random, 0, 2) == 0; });
  made.program += fmt::format("Q({}) :- {}.\n", fmt::join(variables, ", "), fmt::join(body, ", "));
  return made;
}

class Comparer {
 public:
  explicit Comparer(const Case& made) : solver_(solver_for(made.program, made.files)) {}

  /// False if the case has no answers, or too many tuples for the oracle.
  bool compare() {
    if (oracle_.answers() == 0 || oracle_.candidates().size() > 11) return false;
    EXPECT_EQ(solver_.answers(), oracle_.answers());
    const std::vector<Cost> cheapest = oracle_.cheapest();
    std::map<Cost, Count> points;
    for (std::size_t k = 1; k < cheapest.size(); ++k) {
      if (cheapest[k] == kProtected) {
        EXPECT_THROW(solve(solver_, std::to_string(k)), Fault);
        break;
      }
      points[cheapest[k]] = k;
      if (k == 1 || k + 1 == cheapest.size() || cheapest[k] != cheapest[k - 1] ||
          cheapest[k] != cheapest[k + 1]) {
        const Solution solution = checked(solve(solver_, std::to_string(k)));
        EXPECT_GE(solution.removed, k);
        EXPECT_EQ(solution.cost, cheapest[k]) << "k " << k;
        EXPECT_EQ(solution.lower_bound, cheapest[k]) << "k " << k;
      }
    }
    compare_curve_and_budgets(points);
    return true;
  }

 private:
  void compare_curve_and_budgets(const std::map<Cost, Count>& points) {
    std::map<Cost, Count> got;
    for (const CurvePoint& point : solver_.curve({}, {}).points) got[point.cost] = point.removed;
    EXPECT_EQ(got, points);
    for (const auto& [cost, removed] : points) {
      const Solution solution = checked(solver_.solve(parse_budget(std::to_string(cost)).value(), {}, {}));
      EXPECT_EQ(solution.cost, cost);
      EXPECT_EQ(solution.removed, removed) << "budget " << cost;
      EXPECT_EQ(solution.removed_bound, removed) << "budget " << cost;
    }
  }

  Solution checked(Solution solution) const {
    const std::vector<TupleId> firsts = first_tuples(solver_.query(), solver_.database());
    std::vector<TupleId> tuples;
    Cost cost = 0;
    for (const RelationDeletions& deletions : solution.deletions) {
      for (const Row row : deletions.tuples) {
        tuples.push_back(firsts[deletions.relation] + row);
        EXPECT_NE(instance_.cost(tuples.back()), kProtected);
        cost += instance_.cost(tuples.back());
      }
    }
    EXPECT_EQ(solution.cost, cost);
    EXPECT_EQ(solution.removed, oracle_.removed_by(tuples));
    return solution;
  }

  Solver solver_;
  std::vector<Notice> notices_;
  Instance instance_ = bind_queries(solver_.query(), solver_.database(), notices_, {})[0];
  BruteForce oracle_{instance_};
};

/// --gtest_random_seed picks other cases.
void compare_with_brute_force(const Features& features, int cases = 150) {
  int compared = 0;
  for (int seed = 0; compared < cases && !::testing::Test::HasFailure(); ++seed) {
    ASSERT_LT(seed, 30 * cases) << "too few usable cases";
    Random random(seed + 1'000'000LL * GTEST_FLAG_GET(random_seed));
    const Case made = random_case(random, features);
    SCOPED_TRACE(made.program + ::testing::PrintToString(made.files));
    compared += Comparer(made).compare() ? 1 : 0;
  }
}

TEST(AgainstBruteForce, FullQueries) {
  compare_with_brute_force({});
}
TEST(AgainstBruteForce, DeepTrees) {
  compare_with_brute_force({.nested = true}, 300);
}
TEST(AgainstBruteForce, DeepTreesWithPrices) {
  compare_with_brute_force({.nested = true, .prices = true}, 300);
}
TEST(AgainstBruteForce, Projections) {
  compare_with_brute_force({.projection = true}, 300);
}
TEST(AgainstBruteForce, DeepProjectionsWithPrices) {
  compare_with_brute_force({.nested = true, .projection = true, .prices = true}, 300);
}
TEST(AgainstBruteForce, Keys) {
  compare_with_brute_force({.keys = true});
}
TEST(AgainstBruteForce, ProjectionsWithKeysAndPrices) {
  compare_with_brute_force({.projection = true, .prices = true, .keys = true}, 300);
}
TEST(AgainstBruteForce, HardComponents) {
  compare_with_brute_force({.hard_component = true});
}
TEST(AgainstBruteForce, HardComponentsWithProjectionsAndPrices) {
  compare_with_brute_force({.projection = true, .prices = true, .hard_component = true});
}
TEST(AgainstBruteForce, SelfJoinsWithEverything) {
  compare_with_brute_force({.projection = true, .prices = true, .self_join = true, .comparison = true});
}

}  // namespace
}  // namespace delprop::testing
