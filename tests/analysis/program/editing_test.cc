// Random files under random edits, checked against a fresh reading and through the formatter.
#include <array>
#include <random>

#include "tests/analysis/check.h"
#include "tests/analysis/promises.h"

namespace delprop {
namespace {

constexpr auto kStatements = std::to_array<std::string_view>({
    ".decl R(a: symbol, b: T) choice-domain a",
    ".decl V(a:number,b:number)",
    ".type T <: number",
    ".type L = [h: T, t: L]",
    R"(.input S(filename="s.csv", cost=2))",
    "R(a, 1). R(b,0x2).",
    "S(y).",
    "route(2020-01-01).",
    "V(x, y) :- R(x, y), x != y.",
    "V(x,\"k\"):-S(x);U(x,_).",
    "Q(...) :- S(x),\n  R(x, y), // why\n  W(y).",
    "Q(x, y) ← V(x, y) ∧ rout(“é”)",
    "P(x) :- Q(x, _), !S(x), x % 2 = nil.",
    "// delprop: allow np-hard",
    "// delprop: only R\nM(sum(t)) :- R(b: y), N(\"a b\": z), t = y*(z - 1), !S(y).",
    "// delprop: keep V\nC(count(*)) :- N(k:x), match(\"a\", x).",
    "// delprop: protect S",
    "/* a\n note */",
    "#define N 1",
    ".comp C { .decl E(a: T) E(x) :- S(x). U(1, 2). }",
    ".init c = C",
    "O(n) :- c.E(n), n = count : { S(_) }.",
});

constexpr auto kKeystrokes = std::to_array<std::string_view>({
    "",  "",   " ",  "\n", "\r\n", ".",  ",", ";", "(", ")", "{", "}",      "\"",
    "%", "/*", "*/", "//", ":-",   "<-", "-", "_", "x", "R", "1", ", S(x)", "\xC3",
});

class Typist {
 public:
  explicit Typist(unsigned seed) : random_(seed) {}

  std::string file() {
    std::string text;
    for (std::size_t count = 2 + below(7); count > 0; --count) text += statement();
    return text;
  }

  void edit(Document& document) {
    const std::uint32_t begin = below(document.text().size() + 1);
    const std::uint32_t end = begin + (below(3) == 0 ? below(12) : 0);
    if (below(4) > 0) {
      document.edit({begin, end}, kKeystrokes[below(kKeystrokes.size())]);
      return;
    }
    const Span line = document.lines().line_span(document.lines().position(begin).line);
    document.edit({line.begin, below(2) == 0 ? line.begin : line.end}, statement());
  }

  std::uint32_t below(std::size_t limit) { return random_() % limit; }

 private:
  std::string statement() {
    const std::string text(kStatements[below(kStatements.size())]);
    return text + (below(5) == 0 ? " " : "\n");
  }

  std::mt19937 random_;
};

TEST(Editing, KeepsEveryPromise) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    Typist typist(seed);
    Document document(typist.file());
    for (int step = 0; step < 8; ++step) {
      ASSERT_EQ(broken_promise(document), "") << "seed " << seed << ":\n" << document.text();
      for (std::uint32_t edits = 1 + typist.below(2); edits > 0; --edits) typist.edit(document);
    }
  }
}

TEST(Editing, ParsesOnlyTheStatementThatChanged) {
  Document document("A(x) :- R(x).\nB(x) :- R(x).\nC(x) :- R(x).");
  const std::vector<Statement> before = document.statements();
  document.edit({0, 99}, "A(x) :- R(x).\nB(x) :- R(x), S(x).\nC(x) :- R(x).");
  const std::vector<Statement>& after = document.statements();
  EXPECT_EQ(after.at(0).id, before[0].id);
  EXPECT_NE(after.at(1).id, before[1].id);
  EXPECT_EQ(after.at(2).id, before[2].id);
}

}  // namespace
}  // namespace delprop
