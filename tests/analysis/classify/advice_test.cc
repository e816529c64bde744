#include "analysis/advice/tractable_edits.h"
#include "analysis/text/edits.h"
#include "tests/analysis/check.h"
#include "tests/analysis/classify/random_rule.h"

namespace delprop {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

/// The text after each edit on offer for Q, which must be tractable.
std::vector<std::string> tractable_texts(const std::string& text) {
  const Document document(text);
  std::vector<std::string> texts;
  for (const Fix& fix : tractable_edits(document, *document.find_query("Q"))) {
    EXPECT_THAT(fix.title, testing::EndsWith("(changes the query's meaning)"));
    texts.push_back(apply_edits(text, fix.edits));
    check_verdict(texts.back(), "ptime");
  }
  return texts;
}

TEST(TractableEdits, DropAnAtomOrFixAVariable) {
  EXPECT_THAT(
      tractable_texts("Q(a, b) :- R(a), S(a, b), T(b)."),
      UnorderedElementsAre("Q(a, b) :- S(a, b), T(b).", "Q(a, b) :- R(a), T(b).", "Q(a, b) :- R(a), S(a, b).",
                           R"(Q(a, b) :- R(a), S(a, b), T(b), a = "value".)",
                           R"(Q(a, b) :- R(a), S(a, b), T(b), b = "value".)"));
}

TEST(TractableEdits, TheHeadLosesTheVariablesOfADroppedAtom) {
  EXPECT_THAT(tractable_texts("Q(a, b, c, d) :- R(a, b), S(b, c), T(c, d)."),
              Contains("Q(b, c, d) :- S(b, c), T(c, d)."));
}

TEST(TractableEdits, ANumberIsFixedToANumber) {
  const std::string rule = ".decl T(b: number) Q(...) :- R(a), S(a, b), T(b)";
  EXPECT_THAT(tractable_texts(rule + "."), Contains(rule + ", b = 0."));
}

TEST(TractableEdits, MakeTheHeadFull) {
  EXPECT_THAT(tractable_texts("Q(a) :- R(a, b), S(b, _)."), Contains("Q(a, b, v1) :- R(a, b), S(b, v1)."));
}

TEST(TractableEdits, AViewKeepsItsArity) {
  EXPECT_THAT(tractable_texts("Q(a) :- R(a, b), S(b). P(a) :- Q(a)."),
              testing::AllOf(testing::Not(IsEmpty()), testing::Each(testing::StartsWith("Q(a) :-"))));
}

TEST(TractableEdits, AreJudgedUnderTheComments) {
  const std::string rule = "Q(a, b) :- R(a), S(a, b), T(b).";
  EXPECT_THAT(tractable_texts("P(x) :- U(x).\n// delprop: keep P\n" + rule), IsEmpty());
  EXPECT_THAT(tractable_texts("// delprop: protect S\n" + rule),
              Contains("// delprop: protect S\nQ(a, b) :- S(a, b), T(b)."));
}

TEST(TractableEdits, OnlyForAHardQuery) {
  EXPECT_THAT(tractable_texts("Q(a) :- R(a)."), IsEmpty());
  EXPECT_THAT(tractable_texts("Q(a, b) :- R(a), R(b)."), IsEmpty());
}

TEST(TractableEdits, EveryHardQueryGetsOne) {
  std::mt19937 random(2);
  for (int hard = 0; hard < 30;) {
    const Document document(random_rule(random));
    if (document.queries().at(0).verdict() != Verdict::NpHard) continue;
    ++hard;
    EXPECT_THAT(tractable_texts(document.text()), testing::Not(IsEmpty())) << document.text();
  }
  std::string chain = "Q(...) :- R(x0)";
  for (int i = 0; i < 30; ++i) chain += fmt::format(", R{0}(x{0}, x{1})", i, i + 1);
  EXPECT_THAT(tractable_texts(chain + "."), ElementsAre(testing::HasSubstr("= \"value\"")));
}

}  // namespace
}  // namespace delprop
