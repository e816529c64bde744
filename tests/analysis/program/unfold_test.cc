#include "tests/analysis/check.h"

namespace delprop {
namespace {

TEST(Rules, Heads) {
  check_rules("Q(...) :- R(b, a), S(a, _, c).", "Q(b, a, c) :- R(b, a), S(a, _, c).");
  check_rules("Q(c, ...) :- R(b, c).", "Q(c, b) :- R(b, c).");
  check_rules("Q :- R(_, _).", "Q() :- R(_, _2).");
  check_rules("P(x), Q(y) :- R(x, y).", "Q(y) :- R(x, y).");
}

TEST(Rules, EqualitiesAreSubstituted) {
  check_rules("Q(x, y) :- R(x), S(y), x = y.", "Q(x, x) :- R(x), S(x).");
  check_rules("Q(x, y) :- R(x, y), y = \"a\".", R"(Q(x, "a") :- R(x, "a").)");
  check_rules("Q(x) :- R(x), R(x), 9 < 10, true.", "Q(x) :- R(x).");
  check_rules("Q(x) :- R(x), 2 < 1.", "Q(x) :- R(x), 2 < 1.");
}

TEST(Unions, OfRulesBranchesAndFacts) {
  check_rules("Q(x) :- R(x). Q(y) :- S(y).", "Q(x) :- R(x). Q(y) :- S(y).");
  check_rules("Q(x) :- R(x), (S(x); T(x); false).", "Q(x) :- R(x), S(x). Q(x) :- R(x), T(x).");
  check_rules("Q(a). Q(x) :- R(x).", "Q(x) :- R(x). Q(x1) :- Q(x1).");
}

TEST(Views, AreUnfoldedToStoredRelations) {
  check_rules("Q(a, b) :- V(a), T(a, b). V(x) :- W(x, _). W(x, y) :- R(x, y), x != y.",
              "Q(a, b) :- R(a, _), T(a, b), a != _.");
  check_rules("V(x) :- R(x). V(x) :- S(x). Q(a) :- V(a), T(a).", "Q(a) :- R(a), T(a). Q(a) :- S(a), T(a).");
}

TEST(Views, KeepTheirOwnVariablesApart) {
  check_rules("V(x) :- R(x, y). Q(x, y) :- V(x), V(y).", "Q(x, y) :- R(x, y_2), R(y, y_3).");
}

TEST(Views, ConstantsChooseAmongTheirRules) {
  check_rules(R"(V(x, "r") :- R(x). V(x, "s") :- S(x). Q(a) :- V(a, "s").)", "Q(a) :- S(a).");
}

TEST(Unsupported, SaysWhy) {
  const auto check_reason = [](const std::string& text, const std::string& what) {
    check_verdict(text, "unsupported: The solver cannot take " + what);
  };
  check_reason("Q(x) :- R(x), !S(x).", "negation");
  check_reason("Q(x) :- R(x, y), Q(y).", "recursion (Q depends on itself)");
  check_reason("Q(x) :- P(x). P(x) :- Q(x).", "recursion");
  check_reason("Q(n) :- n = count : R(_).", "the aggregate `count`");
  check_reason("Q(cat(x, x)) :- R(x).", "the function `cat`");
  check_reason("Q(x) :- R(x, x + 1).", "arithmetic in an argument");
  check_reason("Q(x) :- R(x), x > 2020-01-31.", "arithmetic (a date needs quotes)");
  check_reason("R(2020-01-31). Q(x) :- R(x).", "arithmetic in a fact of R");
  check_reason("Q(x) :- R([x, 1]).", "a record");
  check_reason("Q(x) :- R(x), false.", "a body that is always `false`");
  check_reason("Q(x) :- x = 3.", "a rule with no atom");
  check_reason(".decl R(a: symbol, b: symbol) eqrel Q(x) :- R(x, _).", "the equivalence relation R");
  check_reason(".comp C { .decl R(a: symbol) } .init c = C Q(x) :- c.R(x).",
               "c.R, a relation of a component");
  check_reason("V(x) :- R(x), S([x]). Q(x) :- V(x).", "a record. That comes in through the view V.");
}

}  // namespace
}  // namespace delprop
