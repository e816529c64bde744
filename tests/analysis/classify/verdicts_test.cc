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

}  // namespace
}  // namespace delprop
