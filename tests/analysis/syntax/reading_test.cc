#include "tests/analysis/check.h"

namespace delprop {
namespace {

TEST(Pasted, Arrows) {
  for (const char* arrow : {":-", "<-", "←", "⟵", "⇐", ":−", ":–"}) {
    check_rules(fmt::format("Q(x) {} R(x).", arrow), "Q(x) :- R(x).");
  }
  check_rules("Q(x) :- R(x), x<-1.", "Q(x) :- R(x), x < -1.");
}

TEST(Pasted, Quotes) {
  check_rules("Q(x) :- R(x, “a b”, ‘c’, „d“, 'e', “f\").", R"(Q(x) :- R(x, "a b", "c", "d", "e", "f").)");
  check_rules(R"(Q(x) :- R(x, "“a”", "O’Hare", "\"\t").)", R"(Q(x) :- R(x, "“a”", "O’Hare", "\"\t").)");
}

TEST(Pasted, MathematicalSigns) {
  check_rules("Q(…) ← R(x, x′) ∧ x ≠ x′ ∧ x ≤ 3 ∧ x ≥ −2.",
              "Q(x, x′) :- R(x, x′), x != x′, x <= 3, x >= -2.");
  check_rules("Q(x) ← R₁(x) ∨ R₂(x).", "Q(x) :- R₁(x). Q(x) :- R₂(x).");
  check_verdict("Q(x) ← R(x) ∧ ¬S(x).", "negation");
}

TEST(Pasted, BlanksAndLineEnds) {
  check_rules("\uFEFFQ(x)\u00A0:-\u2009R(x),\u200B // a\r S(x), // b\r\n T(x).", "Q(x) :- R(x), S(x), T(x).");
}

TEST(Pasted, AccentsAreComposed) {
  check_rules("Q(caf\u00E9) :- R(cafe\u0301, \"e\u0301\").", "Q(caf\u00E9) :- R(caf\u00E9, \"\u00E9\").");
}

TEST(Reading, BuiltInWordsAreNames) {
  check_rules("Q(count, min) :- range(count, min), max(min), contains(count, cat).",
              "Q(count, min) :- range(count, min), max(min), contains(count, cat).");
  check_rules("Q(a, b) :- R(a, b), contains(a, b).", "Q(a, b) :- R(a, b).");
  check_verdict("contains(x, y). Q(a, b) :- R(a, b), contains(a, b).", "ptime");
}

TEST(Reading, ANameAfterABuiltInWordHasItsOwnRange) {
  const std::string marked = "[[Q]]([[n]]) :- [[n]] = [[sum]] [[x]] : [[R]]([[x]]), [[n]] > bnot [[n]].";
  const MarkedText text(marked);
  std::vector<Span> spans;
  for (const Mention& mention : text.document.statements().at(0).mentions) spans.push_back(mention.span);
  EXPECT_EQ(text.with_marks(spans), marked);
}

TEST(Reading, AWindowsPathKeepsItsBackslashes) {
  const Document document(R"(.input R(filename="data\new\table.csv", delimiter="\t"))");
  const std::vector<InputOption>& options = document.relations().at(0).inputs.at(0).options;
  EXPECT_EQ(options.at(0).value, R"(data\new\table.csv)");
  EXPECT_EQ(options.at(1).value, "\t");
}

TEST(Reading, TheRestOfSouffle) {
  check_sound(R"(
    .type List = [head: number, tail: List]
    .type Shape = Dot {} | Circle { r: float }
    .type Id <: unsigned
    .functor f(a: symbol): number stateful
    .pragma "legacy"
    .comp Graph<T> : Base {
      .decl edge(a: T, b: T) brie overridable
      path(a, c) :- path(a, b), edge(b, c). .plan 1:(2, 1)
    }
    .init g = Graph<Id>
    .decl A, B(x: number) inline
    A(n), B(n) :- n = sum x : { g.edge(x, _), !C([x, nil], $Circle(1.5)) }, @f(cat("a", "b")) > n band 0xF.
    A(x) <= A(y) :- x < y.
    .output A(IO=stdout)
    .printsize B
  )");
}

/// Whatever part of `typed` stands between two rules, they get their verdicts and can be solved.
void check_neighbours(const std::string& typed, std::string_view line_end) {
  for (std::size_t size = 0; size <= typed.size(); ++size) {
    const std::string text = fmt::format("Before(x) :- A(x).{0}{1}{0}After(...) :- B(x), C(x, y), D(y).",
                                         line_end, typed.substr(0, size));
    const Document document(text);
    const QueryEntry* before = document.find_query("Before");
    const QueryEntry* after = document.find_query("After");
    ASSERT_TRUE(before != nullptr && after != nullptr) << text;
    EXPECT_EQ(before->verdict(), Verdict::Ptime) << text;
    EXPECT_EQ(after->verdict(), Verdict::NpHard) << text;
    for (const Diagnostic& fault : faults_of(document)) {
      EXPECT_TRUE(fault.span.begin >= before->rules[0].end && fault.span.end < after->head.begin) << text;
    }
  }
}

TEST(Recovery, AHalfTypedStatementLeavesItsNeighboursAlone) {
  for (const char* line_end : {"\n", "\r\n"}) {
    check_neighbours(R"(Q(a, b) :- R(a, "x y"), !S(b, _), (T(a); a != 3.5).)", line_end);
    check_neighbours("Q(n) :-\n    n = count : { R(_) },\n    S(n).", line_end);
    check_neighbours("hub(AMS, 'x', -3).", line_end);
    check_neighbours(".decl R(a: symbol, b: number) choice-domain (a, b)", line_end);
    check_neighbours(R"(.input R(filename="r.csv", headers=true))", line_end);
  }
}

TEST(Recovery, WhereAnUnfinishedRuleEnds) {
  check("P(x) :- S(x[[)]] Q(x) :- R(x).", "missing-full-stop");
  check("P(x) :- S(x[[)]]\nR(a, b).", "missing-full-stop");
  check("P(x) :- S(x[[)]]\n.decl R(a: symbol)", "missing-full-stop");
  check("P(x) :- S(x)\n[[R]](x, b).", "Expected `,`");
  check("P(x) :- S(x)\n  [[R]](a, b).", "Expected `,`");
  check_rules("Q(x) :- S(x),\nR(x).", "Q(x) :- S(x), R(x).");
}

TEST(Recovery, OnlyErrorsThatMayConcernAQueryForbidSolvingIt) {
  const auto errors = [](const std::string& other) {
    const Document document("Q(x) :- V(x), R(x).\n" + other);
    return document.errors_for(*document.find_query("Q")).size();
  };
  EXPECT_EQ(errors("P(x) :- R(x,"), 0U);
  EXPECT_EQ(errors("S(1). S(1, 2)."), 0U);
  EXPECT_EQ(errors("V(x) :- S(x,"), 1U);
  EXPECT_EQ(errors("Q(x) :- S(x,"), 1U);
  EXPECT_EQ(errors("R(1). R(1, 2)."), 1U);
  EXPECT_EQ(errors(".input R(skip=many)"), 1U);
  EXPECT_EQ(errors(".input R("), 1U);
}

}  // namespace
}  // namespace delprop
