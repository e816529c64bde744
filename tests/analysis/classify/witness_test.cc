// The witness against brute force: deleting tuples from it is covering edges of the graph.
#include "analysis/witness/witness.h"

#include <map>
#include <set>

#include "tests/analysis/check.h"
#include "tests/analysis/classify/random_rule.h"

namespace delprop {
namespace {

// A path, in which one vertex covers at most two edges, and two cover four.
const std::vector<GraphEdge> kGraph{{"a", "x"}, {"a", "y"}, {"b", "y"}, {"b", "z"}, {"c", "z"}};

/// Nested loops, which note the answers that each tuple takes part in.
class WitnessJoin {
 public:
  WitnessJoin(const Rule& rule, const Witness& witness) : rule_(rule), tables_(witness.tables) {
    extend({}, {});
  }

  std::size_t answers() const { return answers_; }

  /// By deleting this many tuples, in all possible ways.
  std::size_t most_removed(int deletions, const std::set<std::size_t>& gone = {}) const {
    std::size_t most = gone.size();
    if (deletions == 0) return most;
    for (auto [tuple, answers] : answers_of_) {
      answers.insert(gone.begin(), gone.end());
      most = std::max(most, most_removed(deletions - 1, answers));
    }
    return most;
  }

 private:
  using Tuple = std::vector<std::string>;

  void extend(std::vector<const Tuple*> chosen, const std::map<VariableId, std::string>& values) {
    const std::size_t atom = chosen.size();
    if (atom == tables_.size()) {
      for (const Tuple* tuple : chosen) answers_of_[tuple].insert(answers_);
      ++answers_;
      return;
    }
    chosen.emplace_back();
    for (const Tuple& tuple : tables_[atom].tuples) {
      std::map<VariableId, std::string> more = values;
      bool agrees = true;
      for (std::size_t i = 0; i < tuple.size(); ++i) {
        agrees &= more.emplace(*rule_.body[atom].terms[i].variable, tuple[i]).first->second == tuple[i];
      }
      chosen.back() = &tuple;
      if (agrees) extend(chosen, more);
    }
  }

  const Rule& rule_;
  const std::vector<WitnessTable>& tables_;
  std::size_t answers_ = 0;
  std::map<const Tuple*, std::set<std::size_t>> answers_of_;
};

TEST(Witness, EveryHardQueryEncodesVertexCover) {
  std::mt19937 random(1);
  for (int hard = 0; hard < 80;) {
    const Document document(random_rule(random));
    SCOPED_TRACE(document.text());
    const QueryEntry& entry = document.queries().at(0);
    const std::optional<Witness> witness = build_witness(*entry.query, kGraph);
    ASSERT_EQ(witness.has_value(), entry.verdict() == Verdict::NpHard);
    ASSERT_NE(entry.verdict(), Verdict::Unknown);
    if (!witness) continue;
    ++hard;
    check_verdict(witness->query_text, "np-hard");
    const WitnessJoin join(entry.query->rules[0], *witness);
    const std::size_t per_edge = std::stoul(witness->answers_per_edge);
    EXPECT_EQ(join.answers(), kGraph.size() * per_edge);
    EXPECT_EQ(join.most_removed(1), 2 * per_edge);
    EXPECT_EQ(join.most_removed(2), 4 * per_edge);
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

TEST(Witness, NeedsAFullQuery) {
  EXPECT_FALSE(witness_of("Q(a) :- R(a, b), S(b).", kGraph));
}

}  // namespace
}  // namespace delprop
