// The witness against brute force: deleting tuples from it is solving its problem on the graph.
#include "analysis/witness/witness.h"

#include <cstdlib>
#include <map>
#include <set>

#include "analysis/classify/classify.h"
#include "tests/analysis/check.h"
#include "tests/analysis/classify/nested_loops.h"
#include "tests/analysis/classify/random_rule.h"

namespace delprop {
namespace {

// A path, in which one vertex covers at most two edges, and two cover four.
const std::vector<GraphEdge> kGraph{{"a", "x"}, {"a", "y"}, {"b", "y"}, {"b", "z"}, {"c", "z"}};
// A vertex with three edges, and a cycle of four: 2, 3 and 4 vertices hold 1, 2 and 4 edges.
const std::vector<GraphEdge> kSquare{{"a", "x"}, {"a", "y"}, {"b", "x"}, {"b", "y"}, {"a", "z"}};
// A triangle with a tail, whose least cover has two vertices.
const std::vector<GraphEdge> kPaw{{"a", "b"}, {"c", "b"}, {"a", "c"}, {"c", "d"}};

int scaled(int cases) {
  const char* factor = std::getenv("DELPROP_CASES");
  return cases * (factor != nullptr ? std::stoi(factor) : 1);
}

/// The witness's tables for the query's relations. They must obey its keys and its protection.
std::vector<TextTable> tables_of(const Query& query, const Witness& witness) {
  const Document document(witness.query_text);
  const Query& written = document.queries().at(0).query.value();
  std::vector<TextTable> tables(query.relations.size());
  for (RelationId id = 0; id < tables.size(); ++id) {
    const Relation& relation = query.relations[id];
    const auto table = std::ranges::find(witness.tables, relation.name, &WitnessTable::relation);
    if (table == witness.tables.end()) continue;
    const auto same = std::ranges::find(written.relations, relation.name, &Relation::name);
    const Pricing pricing = declared_assumptions(written).pricing.at(same - written.relations.begin());
    const Pricing asked = declared_assumptions(query).pricing[id];
    EXPECT_TRUE(asked == Pricing::Varied || asked == pricing) << relation.name;
    tables[id] = {table->tuples, pricing != Pricing::Protected};
    for (const std::vector<std::uint32_t>& key : relation.keys) {
      if (relation.columns[key.front()].kind == ColumnKind::RowId) continue;
      std::set<TextRow> seen;
      for (const TextRow& row : table->tuples) {
        TextRow cells;
        for (const std::uint32_t column : key) cells.push_back(row[column]);
        EXPECT_TRUE(seen.insert(cells).second) << "a key of " << relation.name << " is broken";
      }
    }
  }
  return tables;
}

/// Returns the problem, having checked that the original query solves it on the witness's data.
std::string check_reduction(const std::string& text) {
  SCOPED_TRACE(text);
  const Document document(text);
  const Query& query = document.find_query("Q")->query.value();
  const std::string problem = build_witness(query, {}).value().problem;
  const Witness witness = build_witness(query, problem == "vertex-cover"      ? kPaw
                                               : problem == "minimum-k-union" ? kSquare
                                                                              : kGraph)
                              .value();
  check_sound(witness.query_text);
  const std::vector<TextTable> tables = tables_of(query, witness);
  const NestedLoops join(query, tables);
  for (const SideQuery& side : query.sides) EXPECT_EQ(NestedLoops(side.query, tables).answers(), 0U);
  if (problem == "vertex-cover") {
    EXPECT_TRUE(join.can_end_all(witness.extra_cost + 2));
    EXPECT_FALSE(join.can_end_all(witness.extra_cost + 1));
    return problem;
  }
  const std::size_t per_edge = std::stoul(witness.answers_per_edge);
  EXPECT_EQ(join.answers(), witness.edges * per_edge);
  const std::vector<std::size_t> edges =
      problem == "minimum-k-union" ? std::vector<std::size_t>{0, 1, 2, 4} : std::vector<std::size_t>{2, 4, 5};
  std::size_t work = join.answers();
  for (std::size_t deletions = 1; deletions <= edges.size(); ++deletions) {
    work = work * join.candidates().size() / deletions;
    if (deletions > 1 && work > 60'000) break;
    EXPECT_EQ(join.most_removed(deletions) / per_edge, edges[deletions - 1]) << deletions;
  }
  return problem;
}

TEST(Witness, EveryHardQueryOfThePaperEncodesPartialVertexCover) {
  std::mt19937 random(1);
  for (int hard = 0; hard < 30;) {
    const Document document(random_rule(random));
    const QueryEntry& entry = document.queries().at(0);
    ASSERT_NE(entry.verdict(), Verdict::Unknown) << document.text();
    ASSERT_EQ(build_witness(*entry.query, kGraph).has_value(), entry.verdict() == Verdict::NpHard);
    if (entry.verdict() != Verdict::NpHard) continue;
    ++hard;
    EXPECT_EQ(check_reduction(document.text()), "partial-vertex-cover");
  }
}

TEST(Witness, EveryPlainProjectionIsSettled) {
  std::mt19937 random(2);
  for (int i = 0; i < scaled(300); ++i) {
    const Document document(RandomProgram(random, {.most_atoms = 6}).text());
    ASSERT_NE(document.queries().at(0).verdict(), Verdict::Unknown) << document.text();
  }
}

TEST(Witness, EveryReductionEncodesItsProblem) {
  std::mt19937 random(3);
  std::map<std::string, int> problems;
  for (int hard = 0; hard < scaled(120);) {
    const Mix mix = hard % 3 == 0 ? Mix{.repeats = 80, .protection = 10, .keys = 5} : kEveryFeature;
    const Document document(RandomProgram(random, mix).text());
    if (document.queries().at(0).verdict() != Verdict::NpHard) continue;
    ++hard;
    ++problems[check_reduction(document.text())];
  }
  EXPECT_THAT(problems,
              testing::AllOf(testing::SizeIs(3), testing::Each(testing::Pair(testing::_, testing::Ge(5)))));
}

TEST(Witness, TriadsAndSelfJoinsEncodeVertexCover) {
  for (const char* text :
       {"Q() :- R(x, y), S(y, z), T(z, x).", "Q() :- A(x), B(y), C(z), W(x, y, z).",
        "Q() :- R(a, b), S(b, c), T(c, d), U(d, e), V(e, a).",
        "Q(h) :- R(h, x, y), S(h, y, z), T(h, z, x), U(h, w).",
        ".input A(protected=true) Q() :- A(x), R(x, y), S(y, z), T(z, x).",
        (".input A(cost=1) .input R(cost=2) .input S(cost=2) .input T(cost=2) "
         "Q() :- A(x), R(x, y), S(y, z), T(z, x)."),
        "Q() :- R(x), S(x, y), R(y).", "Q(x, y, z) :- R(x, y), R(y, z).",
        "Q(count(*)) :- R(x, y), R(y, z), x < z.", "Q() :- E(a, b), E(b, c), E(c, a).",
        "Q() :- A(x), R(x, y), R(y, x), B(y).", "Q() :- A(x), R(x, y), R(y, z), R(z, x).",
        "Q() :- R(x, y), R(y, z), R(u, v).", ".input H(protected=true) Q() :- R(x, y), H(x, z), R(z, y)."}) {
    EXPECT_EQ(check_reduction(text), "vertex-cover") << text;
  }
}

TEST(Witness, ProjectionsEncodeMinimumKUnion) {
  for (const char* text : {".input S(protected=true) Q(a) :- S(a, b), T(b).", "Q(a) :- R(a), S(a, b), T(b).",
                           "Q(a, c) :- R(a, b), S(b, c).", "Q(a, c) :- R(a, b), R(b, c)."}) {
    EXPECT_EQ(check_reduction(text), "minimum-k-union") << text;
  }
}

TEST(Witness, OtherQuestionsEncodePartialVertexCover) {
  for (const char* text :
       {"// delprop: lose any\n// delprop: only T\nQ(a) :- S(a, b), T(b).",
        "Q(count(*)) :- R(a, b), S(b, c), T(c, d).", "Q(a, b, c) :- E(a, b), E(b, c), E(c, a).",
        "Q(...) :- R(a), S(a, b), T(b), U(c, d), U(d, c).",
        "Q(a, b, c) :- E(a, b), E(b, c), E(c, a), a < b, b < c.",
        "Q(a, b) :- R(a), S(a, b), T(b). Q(a, b) :- U(a, b).",
        ".input S(protected=true) Q(a, b) :- R(a), S(a, b), T(b), !S(b, a).",
        "P(a) :- R(a), U(a).\n// delprop: keep P\nQ(a, b) :- R(a), S(a, b), T(b)."}) {
    EXPECT_EQ(check_reduction(text), "partial-vertex-cover") << text;
  }
}

std::optional<Witness> witness_of(const std::string& text, const std::vector<GraphEdge>& edges) {
  return build_witness(*Document(text).queries().at(0).query, edges);
}

TEST(Witness, NamesTheSidesAndTheEdges) {
  const std::string text = "Q(...) :- S(a, b), R(a), T(b).";
  const Witness witness = witness_of(text, kGraph).value();
  EXPECT_EQ(witness.left_relation + witness.edge_relation + witness.right_relation, "RST");
  EXPECT_THAT(Document(text).queries().at(0).classification.tree.hardness,
              testing::StartsWith("R and T play the two sides of a bipartite graph, and S its edges"));
}

TEST(Witness, QuotesNamesAndCountsAnEdgeOnce) {
  const Witness witness =
      witness_of("Q(...) :- R(a), S(a, b, 7), T(b).", {{"a,\"b", "x"}, {"a,\"b", "x"}}).value();
  EXPECT_EQ(witness.edges, 1U);
  EXPECT_EQ(witness.tables.at(1).content, "\"a,\"\"b\",\"x\",\"7\"\n");
}

TEST(Witness, ObeysTypesAndComparisons) {
  const Witness witness =
      witness_of(".decl T(b: number) Q(...) :- R(a), S(a, b), T(b), b > 100.", kGraph).value();
  EXPECT_EQ(witness.tables.at(2).tuples.size(), 3U);
  for (const auto& tuple : witness.tables.at(2).tuples) EXPECT_GT(std::stoll(tuple.at(0)), 100);
}

TEST(Witness, ObeysConditionsAndGivesEachMatchAWeight) {
  const Witness witness =
      witness_of(
          "Q(sum(p * (1 - d))) :- R(a, p, d), S(a, b, n), T(b, m), contains(\"green\", n), m * 2 + 1 > 9.",
          kGraph)
          .value();
  for (const auto& row : witness.tables.at(0).tuples)
    EXPECT_GT(std::stod(row.at(1)) * (1 - std::stod(row.at(2))), 0);
  for (const auto& row : witness.tables.at(1).tuples) EXPECT_THAT(row.at(2), testing::HasSubstr("green"));
  for (const auto& row : witness.tables.at(2).tuples) EXPECT_GT(std::stod(row.at(1)) * 2 + 1, 9);
  check_verdict(witness.query_text, "np-hard");
}

TEST(Witness, ReadsAGraphOfOneSideForVertexCover) {
  const std::string text = "Q() :- R(x, y), R(y, z).";
  EXPECT_EQ(witness_of(text, {{"a", "b"}, {"b", "a"}}).value().edges, 1U);
  const Witness loop = witness_of(text, {{"a", "a"}}).value();
  const Document document(text);
  const Query& query = document.queries().at(0).query.value();
  const std::vector<TextTable> tables = tables_of(query, loop);
  EXPECT_TRUE(NestedLoops(query, tables).can_end_all(loop.extra_cost + 1));
  EXPECT_FALSE(NestedLoops(query, tables).can_end_all(loop.extra_cost));
}

TEST(Witness, NeedsAHardQuery) {
  EXPECT_FALSE(witness_of("Q(a) :- R(a, b), S(a).", kGraph));
  EXPECT_FALSE(witness_of("Q() :- R(a, b), R(b, a).", kGraph));
}

}  // namespace
}  // namespace delprop
