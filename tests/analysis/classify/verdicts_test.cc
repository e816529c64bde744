// The verdict on what the paper does not cover.
#include "tests/analysis/check.h"

namespace delprop {
namespace {

const std::string kPath = "R(a), S(a, b), T(b)";

TEST(Minimising, DropsAtomsThatOthersImply) {
  check_verdict("Q() :- R(x, y), R(x, z).", "ptime: It is the same query without R(x, z).");
  check_verdict("Q(x) :- R(x, y), R(z, y), R(z, w).",
                "ptime: It is the same query without R(z, y) and R(z, w).");
  check_verdict("Q(x, y, z) :- R(x, y), R(x, z).", "unknown");
  check_verdict("Q() :- R(x, y), R(x, z), y < z.", "unknown");
}

TEST(Minimising, KeepsAnAtomThatKeepsOutNulls) {
  const std::string rule = "Q(x) :- R(x, y), R(u, v), R(w, v).";
  check_verdict(rule, "ptime");
  check_verdict(".input R(null=\"NA\") " + rule, "the same query without R(w, v). No");
}

TEST(Minimising, MergesAtomsThatAgreeOnAKey) {
  const std::string key = ".decl R(a: symbol, b: symbol) choice-domain a ";
  check_verdict("Q(...) :- R(x, y), R(x, z), A(y), B(z).", "np-hard");
  check_verdict(key + "Q(...) :- R(x, y), R(x, z), A(y), B(z).",
                "ptime: It is the same query without R(x, z).");
  check_verdict(key + "Q(z) :- R(x, 1), R(x, z), S(z).", "ptime");
}

TEST(Minimising, DropsRulesThatOthersContain) {
  check_verdict("Q(a, b) :- " + kPath + ". Q(a, b) :- S(a, b).",
                "ptime: It is the same query without rule 1.");
  const Document document("Q(a, b) :- " + kPath + ". Q(u, v) :- S(u, v).");
  const QueryEntry& entry = document.queries().at(0);
  EXPECT_EQ(describe(entry.query.value(), entry.classification.tree.atoms.at(0)), "S(u, v)");
  check_verdict("Q(a, b) :- " + kPath + ". Q(a, b) :- S(a, b), a < b.", "unknown");
}

TEST(SelfJoins, AreNoneWhereNoDeletableTupleIsShared) {
  check_verdict("Q(...) :- R(x, 1), S(x, y), R(y, 2).", "np-hard: No step applies");
  check_verdict("Q(...) :- R(x, 1), R(y, 2).", "ptime");
  check_verdict(".input E(protected=true) Q(...) :- A(x), E(x, y), E(y, z).", "ptime: Subset-4");
}

TEST(SelfJoins, SayWhyTheyAreHard) {
  check_verdict(
      "Q(...) :- R(a, b), R(b, c).",
      "np-hard: No step can be tried, since it joins R to itself. Tuples of R can play the vertices");
  check_verdict("Q(...) :- E(a, b), E(b, c), E(a, c).", "E(a, b) and E(a, c) play the two sides");
}

TEST(SelfJoins, ThatAreEasyGetNoProof) {
  for (const char* body : {"R(x, y), R(y, x)", "A(x), R(x, y), R(y, x)", "A(x), R(x, y), R(z, y), C(z)",
                           "A(x), R(x, y), R(y, z), R(z, y)", "R(x, x), R(x, y), A(y)"}) {
    check_verdict(fmt::format("Q() :- {}.", body),
                  "unknown: No dichotomy covers it, since it joins R to itself. Tried without success: ");
  }
  check_verdict("V(a) :- R(a). Q(a, b) :- V(a), R(b).", "unknown");
}

TEST(Unions, Verdicts) {
  check_verdict("Q(a) :- R(a). Q(a) :- S(a, b), T(a, b, c).", "ptime: Union");
  check_verdict("Q(a, b) :- " + kPath + ". Q(a, b) :- U(a, b).", "np-hard");
  check_verdict("Q(a, b) :- R(a, b). Q(a, b) :- R(b, a).",
                "unknown: No dichotomy covers it, since it is a union of 2");
  check_verdict("// delprop: only R\nQ(count(*)) :- R(a), S(a). Q(count(*)) :- R(a), T(a, b).",
                "ptime: SingleDeletable");
}

TEST(Protection, Verdicts) {
  check_verdict(".input T(protected=true) Q(a) :- S(a, b), T(b).", "ptime");
  check_verdict(".input S(protected=true) Q(a) :- S(a, b), T(b).", "np-hard");
  check_verdict(".input P(protected=true) Q(...) :- R(a, b), S(b, c), P(a, z).", "ptime");
  check_verdict("// delprop: protect R, S, T\nQ(a, b) :- " + kPath + ".", "ptime: NothingDeletable");
}

TEST(Filters, AcrossAtoms) {
  check_verdict("Q(...) :- R(a), S(b), a < b.",
                "unknown: No dichotomy covers it, since it compares a with b");
  check_verdict("Q(...) :- R(a), S(b), a + b > 3.", "since a filter reads a and b, which no one atom holds");
  check_verdict("// delprop: only R\nQ(...) :- R(a), S(b), a + b > 3.", "ptime: Subset-4");
}

TEST(Filters, MustBePassedByAProof) {
  check_verdict("Q(...) :- " + kPath + ", U(b, n), n * 2 > 9.", "np-hard");
  check_verdict("Q(count(*)) :- R(a), S(a, b, c), T(b), ((c > 0, c < 9, c != 5, c != 6); (c > 3, c < 2)).",
                "np-hard");
  check_verdict("Q(...) :- " + kPath + ", a * a < 9.", "With the filters, that does not prove it hard");
  check_verdict("Q(...) :- " + kPath + ", U(b, n), n * n < 0.", "No values were found that pass its filters");
  check_verdict(".input N(protected=true) Q(...) :- " + kPath + ", !N(a).", "np-hard");
  check_verdict(".input S(protected=true) Q(...) :- " + kPath + ", !S(a, _).", "unknown");
}

TEST(Rows, AKeyPutsOneAtomInsideTheOthers) {
  const std::string rule = "Q(count(*)) :- customer(c), orders(o, c), item(o).";
  check_verdict(rule, "np-hard: No step applies to customer(c), orders(o, c) and item(o).");
  check_verdict(
      ".decl customer(c: symbol) choice-domain c .decl orders(o: symbol, c: symbol) choice-domain o " + rule,
      "ptime: By the key of customer (c) and the key of orders (o determines c), item gains c. Then "
      "Subset-4");
}

TEST(Rows, AreNeverNamed) {
  const Document document("Q(count(*)) :- R(h, a, x), S(h, a, b), T(h, b), U(h).");
  std::vector<const TreeNode*> nodes{&document.queries().at(0).classification.tree};
  std::string text = document.queries().at(0).classification.reason;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    text += nodes[i]->summary + nodes[i]->hardness;
    for (const StepFailure& failure : nodes[i]->failures) text += failure.reason;
    for (const TreeAtom& atom : nodes[i]->atoms) text += describe(*document.queries().at(0).query, atom);
    for (const TreeNode& child : nodes[i]->children) nodes.push_back(&child);
  }
  EXPECT_THAT(text, testing::AllOf(testing::HasSubstr("R(h, a, x)"), testing::Not(testing::HasSubstr("#"))));
}

TEST(Sums, Verdicts) {
  check_verdict("Q(sum(v * w / 100)) :- R(a, v), S(a, w).", "ptime: CommonAttribute-5, Decomposition-7");
  check_verdict("Q(sum(v + w)) :- R(a, v), S(a, w).",
                "unknown: No dichotomy covers it, since its sum reads v and w");
  check_verdict(".decl R(a: symbol, v: number) choice-domain a Q(sum(v + w)) :- R(a, v), S(a, w).", "ptime");
  check_verdict("// delprop: only S\nQ(sum(v + w)) :- R(a, v), S(a, w).", "ptime");
  check_verdict("Q(sum(w)) :- R(a), S(a, b, w), T(b).", "np-hard");
  check_verdict("Q(sum(w)) :- R(a, b, w), R(b, c, _).", "np-hard");
  check_verdict(".input R(cost=1) Q(sum(v)) :- R(v).", "unknown: A sum with the costs of R is a knapsack");
  check_verdict(".input R(protected=1) Q(sum(v)) :- R(v).", "ptime");
  check_verdict(".input R(cost=1) Q(count(*)) :- R(v).", "ptime");
}

TEST(LoseAny, Verdicts) {
  const std::string any = "// delprop: lose any\n";
  check_verdict(any + "Q() :- R(a, b), R(b, c), R(c, a).", "ptime: CheapestTuple");
  check_verdict(any + "Q(h) :- R(h, a, b), S(h, b, c), T(h, c, a).", "ptime");
  check_verdict(any + "Q(a) :- S(a, b), T(b).", "np-hard");
  check_verdict(any + "Q(a, b, c) :- R(a, b), R(b, c).", "np-hard");
}

TEST(SideQueries, LeaveNoQueryPolynomial) {
  check_verdict("P(a) :- R(a), S(a).\n// delprop: keep P\nQ(a) :- R(a).",
                "unknown: Alone it is polynomial, but no dichotomy covers keeping P.");
  check_verdict("P(a) :- R(a).\n// delprop: keep P\nQ(a, b) :- " + kPath + ".",
                "With the queries to keep or spare");
}

}  // namespace
}  // namespace delprop
