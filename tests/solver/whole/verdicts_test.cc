// Every polynomial verdict has a polynomial route, which agrees with brute force on the query as it was
// written.
#include <gmock/gmock.h>

#include <map>
#include <set>

#include "tests/analysis/classify/nested_loops.h"
#include "tests/analysis/classify/random_rule.h"
#include "tests/solver/whole/workspace.h"

namespace delprop::testing {
namespace {

constexpr std::size_t kMostCandidates = 10;

/// Random rows that obey the query's keys, with a cost after each where the query asks for one.
struct RandomData {
  std::vector<TextTable> tables;
  std::map<const TextRow*, Cost> costs;
  std::map<std::string, std::string> files;

  RandomData(const Query& query, std::mt19937& random) : tables(query.relations.size()) {
    const std::vector<Pricing> pricing = declared_assumptions(query).pricing;
    for (RelationId id = 0; id < tables.size(); ++id) {
      const Relation& relation = query.relations[id];
      std::map<TextRow, TextRow> by_key;
      for (std::size_t left = 2 + (random() % 5); left > 0; --left) {
        TextRow row(relation.name.back() - '0');
        for (std::string& cell : row) cell = std::to_string(random() % (2 + (left % 2)));
        const bool may_repeat = query.measure == Measure::Rows;
        by_key.emplace(relation.declared ? TextRow{row[0]}
                       : may_repeat      ? TextRow{std::to_string(left)}
                                         : row,
                       row);
      }
      tables[id].deletable = pricing[id] != Pricing::Protected;
      for (const auto& [key, row] : by_key) tables[id].rows.push_back(row);
      for (const TextRow& row : tables[id].rows) {
        const bool priced = pricing[id] == Pricing::Varied;
        costs[&row] = priced ? 1 + static_cast<Cost>(random() % 4) : 1;
        files[relation.name + ".facts"] +=
            fmt::format("{}{}\n", fmt::join(row, "\t"), priced ? fmt::format("\t{}", costs[&row]) : "");
      }
    }
  }

  /// Entry k is the least cost of removing k answers, as far as they can be removed.
  std::vector<Cost> cheapest(const NestedLoops& join) const {
    const std::vector<const TextRow*> rows = join.candidates();
    std::vector<Cost> best;
    for (unsigned mask = 0; mask < 1U << rows.size(); ++mask) {
      NestedLoops::Rows deleted;
      Cost cost = 0;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if ((mask >> i & 1U) != 0) cost += costs.at(*deleted.insert(rows[i]).first);
      }
      const std::size_t removed = join.removed_by(deleted);
      best.resize(std::max(best.size(), removed + 1), kProtected);
      for (std::size_t k = 0; k <= removed; ++k) best[k] = std::min(best[k], cost);
    }
    return best;
  }
};

/// False if the data drawn was of no use.
bool check_polynomial_route(const std::string& text, std::mt19937& random) {
  const Document document(text);
  const Query& query = document.queries().at(0).query.value();
  const RandomData data(query, random);
  const NestedLoops join(query, data.tables);
  if (join.answers() == 0 || join.candidates().size() > kMostCandidates) return false;
  SCOPED_TRACE(text + ::testing::PrintToString(data.files));
  Solver solver = solver_for(text, data.files);
  EXPECT_EQ(solver.classification().verdict, Verdict::Ptime);
  EXPECT_EQ(solver.answers(), join.answers());
  const std::vector<Cost> best = data.cheapest(join);
  for (std::size_t k = 1; k < best.size(); k += 1 + (k / 4)) {
    const Solution solution = solve(solver, std::to_string(k));
    EXPECT_EQ(solution.method, "polynomial");
    EXPECT_EQ(solution.cost, best[k]) << k;
    NestedLoops::Rows deleted;
    for (const auto& [relation, tuples] : solution.deletions) {
      for (const Row tuple : tuples) deleted.insert(&data.tables[relation].rows.at(tuple));
    }
    EXPECT_EQ(solution.removed, join.removed_by(deleted)) << k;
  }
  return true;
}

TEST(PolynomialVerdicts, OfRandomQueriesAreExact) {
  std::mt19937 random(::testing::UnitTest::GetInstance()->random_seed() * (GTEST_FLAG_GET(random_seed) != 0));
  for (int checked = 0; checked < 200 && !HasFailure();) {
    const Mix mix = checked % 3 == 0 ? Mix{.repeats = 10, .unions = 30, .protection = 45} : kEveryFeature;
    const Document document(RandomProgram(random, mix).text());
    if (document.queries().at(0).verdict() == Verdict::Ptime &&
        check_polynomial_route(document.text(), random))
      ++checked;
  }
}

TEST(PolynomialVerdicts, OfEachRuleAreExact) {
  std::mt19937 random(1);
  for (const char* text :
       {"Q() :- R2(x, y), R2(x, z), S1(z).",
        ".decl R2(a: symbol, b: symbol) choice-domain a Q(x, y, z) :- R2(x, y), R2(x, z), A1(y), B1(z).",
        "Q(x, y) :- R2(x, 0), R2(y, 1).", "Q(x) :- R1(x). Q(x) :- S2(x, y), T2(x, y).",
        ".input P1(protected=true) Q(x, 1) :- R2(x, y), P1(y). Q(x, y) :- S2(x, y), P1(y).",
        "Q(a, b) :- R1(a), S2(a, b), T1(b). Q(a, b) :- S2(a, b).",
        ".input T1(protected=true) Q(a) :- S2(a, b), T1(b).",
        ".input P2(protected=true) Q(a, b, c, z) :- R2(a, b), S2(b, c), P2(a, z).",
        ".input P2(protected=true) Q(u, m) :- U1(u), R2(u, x), P2(x, m).",
        ".input S1(protected=true) .input R1(cost=1) Q(a, b) :- R1(a), S1(b), a < b.",
        "// delprop: lose any\nQ() :- R2(a, b), R2(b, c), a != c.",
        "// delprop: lose any\nQ(h, d) :- R2(h, a), S2(h, a), T1(d).",
        ".input S2(protected=true) Q(count(*)) :- R1(a), S2(a, b). Q(count(*)) :- R1(b), S2(a, b)."}) {
    ASSERT_EQ(Document(text).queries().at(0).verdict(), Verdict::Ptime) << text;
    for (int checked = 0; checked < 5;) checked += check_polynomial_route(text, random) ? 1 : 0;
  }
}

TEST(PolynomialVerdicts, RestOnNoBrokenKeyAndKeepOutNulls) {
  const Solver broken =
      solver_for(".decl R(a: symbol, b: symbol) choice-domain a Q(y, z) :- R(x, y), R(x, z).",
                 {{"R.facts", "1\ta\n1\tb\n"}});
  EXPECT_EQ(broken.answers(), 4);
  const Solver nulls =
      solver_for(".input R(null=\"NA\") Q(x) :- R(x, y), R(u, v), R(w, v).", {{"R.facts", "1\tNA\n"}});
  EXPECT_EQ(nulls.answers(), 0);
}

}  // namespace
}  // namespace delprop::testing
