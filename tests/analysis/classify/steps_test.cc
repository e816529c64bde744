#include "tests/analysis/check.h"

namespace delprop {
namespace {

std::string outline(const TreeNode& node) {
  std::vector<std::string> children(node.children.size());
  std::ranges::transform(node.children, children.begin(), outline);
  return std::string(step_name(node.step)) + (children.empty() ? "" : "(" + comma_list(children) + ")");
}

void check_tree(const std::string& text, const std::string& expected) {
  const Document document(text);
  const Classification& result = document.queries().at(0).classification;
  EXPECT_EQ(fmt::format("{} {}", verdict_name(result.verdict), outline(result.tree)), expected) << text;
}

/// At a root that is stuck.
void check_failures(const std::string& text, const std::vector<std::string>& expected) {
  const Document document(text);
  std::vector<std::string> found;
  for (const auto& [step, reason] : document.queries().at(0).classification.tree.failures) {
    found.push_back(fmt::format("{}: {}", step_name(step), reason));
  }
  EXPECT_THAT(found, testing::IsSupersetOf(expected)) << text;
}

TEST(Steps, TheFirstThatAppliesIsTaken) {
  check_tree("Q() :- R(), S(1).", "ptime EmptyQuery-1");
  check_tree("Q(a, b) :- R(a, b).", "ptime SingleRelation-2");
  check_tree("Q(...) :- R(a), S(a, b).", "ptime TwoRelations-3");
  check_tree("Q(...) :- R(a, b), S(a), T(a, c).", "ptime Subset-4");
  check_tree("Q(...) :- R(h, a), S(h, a, b), T(h, b).", "np-hard CommonAttribute-5(Stuck)");
  check_tree("Q(...) :- R(a, x), S(a, x, b), T(b).", "np-hard CoOccurrence-6(Stuck)");
  check_tree("Q(...) :- R(a), S(a, b), T(c).", "ptime Decomposition-7(TwoRelations-3, SingleRelation-2)");
  check_tree("Q(...) :- R(a), S(a, b), T(b), U(c).", "np-hard Decomposition-7(Stuck, SingleRelation-2)");
  check_tree("Q(...) :- R1(A, P), R2(A, P, M), R3(A, P, G), R4(A, B, C), R5(A, C, E), R6(F).",
             "ptime Decomposition-7(CommonAttribute-5(Decomposition-7(Subset-4, TwoRelations-3)), "
             "SingleRelation-2)");
}

TEST(Steps, ConstantsAndRepeatedVariablesOnlyFilter) {
  check_tree("Q(...) :- R(a, a), S(a, b, \"x\"), T(b, 1).", "np-hard Stuck");
  check_tree("Q(...) :- R(a), S(a, b), T(b), b = 1.", "ptime Subset-4");
}

TEST(Steps, WhyEachFails) {
  check_failures(
      "Q(...) :- R1(A, B), R3(B, C), R4(C).",
      {"EmptyQuery-1: there are attributes: A, B and C are left",
       "SingleRelation-2: there are 3 relations, not one", "TwoRelations-3: there are 3 relations, not two",
       "Subset-4: no relation lies inside all the others: R4 has C, which R1 lacks",
       "CommonAttribute-5: no attribute is in every relation: B is missing from R4",
       "CoOccurrence-6: no two attributes are in the same relations: B is in R3 without A",
       "Decomposition-7: the relations are all connected, through B and C"});
}

TEST(Steps, TheWarningIsOnTheHeadAndPointsAtTheStuckAtoms) {
  const std::string marked = "[[Q(...)]] :- [[R(a)]], U(c), [[S(a, b)]], [[T(b)]].";
  const MarkedText text(marked);
  const Diagnostic& warning = text.document.diagnostics().at(0);
  EXPECT_EQ(warning.severity, Severity::Warning);
  EXPECT_EQ(warning.message,
            "Q is NP-hard. After Decomposition-7, no step applies to R(a), S(a, b) and T(b).");
  std::vector<Span> spans{warning.span};
  for (const RelatedPlace& place : warning.related) spans.push_back(place.span);
  EXPECT_EQ(text.with_marks(spans), marked);
}

TEST(Projections, Trees) {
  check_tree("Q(h) :- R(_, h), S(h, _).", "ptime CommonAttribute-5(MinimumCut)");
  check_tree("Q() :- R(a), S(a, b), T(b).", "ptime MinimumCut");
  check_tree("Q(a) :- R(a, b), S(b), T().", "ptime VacuumRelation");
  check_tree("Q(a, c) :- R(a, b), S(c).",
             "ptime Decomposition-7(CommonAttribute-5(MinimumCut), SingleRelation-2)");
  check_tree("Q(a, c) :- R(a, b), S(b, c).", "np-hard Stuck");
}

TEST(Projections, Triads) {
  check_verdict("Q() :- R(a, b), S(b, c), T(c, a).", "R, S and T form a triad");
  check_verdict("Q() :- W(a, b, c), A(a), B(b), C(c).", "A, B and C form a triad");
  check_tree("Q(h) :- R(h, a, b), S(h, b, c), T(h, c, a).", "np-hard CommonAttribute-5(Stuck)");
  // D dominates R and T.
  check_tree("Q() :- R(a, b), S(b, c), T(c, a), D(a).", "ptime MinimumCut");
}

TEST(Projections, WhyEachStepFails) {
  check_verdict("Q(a) :- R(a, b), S(b).",
                "np-hard: No step applies to R(a, b) and S(b), with b left out of the head");
  check_failures(
      "Q(a) :- R(a, b), S(b).",
      {"TwoRelations-3: it needs a full query, and b is not in the head",
       "CommonAttribute-5: no head attribute is in every relation: a is missing from S",
       "MinimumCut: a is still in the head", "VacuumRelation: every relation still has an attribute"});
}

TEST(Keys, CanMakeAQueryTractable) {
  const std::string chain = " Q(...) :- customer(c, name), orders(o, c), item(o, line).";
  check_verdict(chain, "np-hard");
  check_verdict(".decl orders(id: symbol, by: symbol) choice-domain id" + chain,
                "ptime: By the key of orders (o determines c), item gains c.");
  check_verdict(".decl customer(id: symbol, name: symbol) choice-domain id" + chain, "np-hard");
}

TEST(Keys, AreNamedOnlyWhenNeeded) {
  check_verdict(".decl R(a: symbol, b: symbol) choice-domain a Q(...) :- R(a, b), S(b).",
                "ptime: TwoRelations-3");
}

TEST(Keys, ACompositeKeyNeedsAllItsColumns) {
  const std::string declaration = ".decl S(a: symbol, k: symbol, b: symbol) choice-domain (a, k) ";
  check_verdict(declaration + "Q(...) :- R(a), S(a, k, b), T(b).", "np-hard");
  check_verdict(declaration + "Q(...) :- R(a), S(a, 1, b), T(b).", "ptime: By the key of S");
}

TEST(Costs, SkipTheStepsThatSwapTuples) {
  const std::string pair = " Q(...) :- R(a, b), S(b, c).";
  const std::string longer = "ptime CommonAttribute-5(Decomposition-7(SingleRelation-2, SingleRelation-2))";
  for (const char* option : {"cost=2", "protected=keep"}) {
    check_tree(fmt::format(".input R({}){}", option, pair), longer);
  }
  check_tree(".input R(protected=true)" + pair, "ptime Subset-4");
  check_tree(".input R(protected=false)" + pair, "ptime TwoRelations-3");
}

TEST(Costs, TheVerdictPromisesNoMoreThanIsProven) {
  const std::string path = " Q(...) :- R(a), S(a, b), T(b).";
  check_verdict(".input R(cost=1)" + path, "np-hard");
  check_verdict(".input S(protected=true)" + path, "np-hard");
  check_tree(".input R(protected=true)" + path, "ptime Subset-4");
  // Without the costs, U is all that need be deleted from.
  check_tree(".input U(cost=1) Q(...) :- U(h), R(h, a), S(h, a, b), T(h, b).",
             "np-hard CommonAttribute-5(Decomposition-7(EmptyQuery-1, Stuck))");
}

TEST(Comparisons, InsideOneAtomOnlyFilter) {
  check_verdict("Q(...) :- R(a, b), S(b), a < b.", "ptime");
  check_verdict("Q(...) :- R(a), S(a, b), T(b), a < b, a > 1.", "np-hard");
  check_tree("Q(...) :- R(a), S(a, b), T(b), a > 1, a < 1.", "unknown Stuck");
}

}  // namespace
}  // namespace delprop
