// Named arguments, measures, filters and the comments that pose a query.
#include "tests/analysis/check.h"

namespace delprop {
namespace {

TEST(NamedArguments, TakeColumnsByName) {
  check_rules(".decl R(a: symbol, b: number, c: symbol)\nQ(x) :- R(C: x, b: 1).", "Q(x) :- R(_, 1, x).");
  check_rules("Q(x) :- R(a: x), R(\"b c\": x, count: y).", "Q(x) :- R(x, _2, _3), R(_, x, y).");
  check_rules("V(x) :- R(b: x). Q(x) :- R(a: x), V(x).", "Q(x) :- R(x, _2), R(_, x).");
  check_rules(".decl V(a: symbol, b: symbol)\nV(x, y) :- R(x, y). Q(z) :- V(b: z).", "Q(z) :- R(_, z).");
}

TEST(NamedArguments, SayWhatIsWrong) {
  check(".decl R(amount: number, id: number)\nQ(x) :- R([[amout]]: x).", "Its `.decl` has amount and id",
        ".decl R(amount: number, id: number)\nQ(x) :- R(amount: x).");
  check("R(1). Q(x) :- R([[a]]: x).", "Give R a `.decl`");
  check("Q(x) :- [[R(x, b: y)]].", "Name all the arguments");
  check("Q(x) :- R(a: x, [[a]]: y).", "named twice");
  check("Q(x) :- R(a: x), [[R]](x).", "both by name and by place");
  check("Q([[a]]: x) :- R(x).", "only in a rule's body");
  check("Q(count(*)) :- R(x) [[S]](x).", "Expected `,`");
}

TEST(Measures, MakeEachRowATuple) {
  check_rules("Q(count(*)) :- R(x), R(x).", "Q(x, #row, #row2) :- R(x, #row), R(x, #row2).");
  check_rules(".input R(distinct=true)\nQ(sum(y)) :- R(_, y).", "Q(_, y:n) :- R(_, y:n).");
  check_rules("Q(count(*)) :- R(x), (x = 1; x < 5).", "Q(x, #row) :- R(x, #row).");
  check("Q(count(*)) :- R(x). [[Q(x)]] :- S(x).", "another lists answers");
  check("Q(sum([[y]])) :- R(x).", "unbound-variable");
}

TEST(Measures, AreRefusedWhereTheyCouldMislead) {
  check_verdict("Q(x, sum(y)) :- R(x, y).", "beside other arguments");
  check_verdict("V(count(*)) :- R(x). Q(n) :- V(n).", "the count or sum V as a view");
  check_verdict("V(x) :- R(x), (x > 1; x < 5). Q(count(*)) :- V(x).", "`;` between filters");
  check_verdict(".decl R(a: symbol)\nQ(sum(x)) :- R(x).", "declared as text");
}

TEST(Filters, AreTakenOrRefusedWithoutAFalseError) {
  check_verdict("Q(x) :- R(x, p, n), t = p * n, t > 5.", "ptime");
  check_rules("Q(x) :- R(x), !(x < 1; x > 5).", "Q(x) :- R(x), x >= 1, x <= 5.");
  check_verdict("Q(y) :- R(x), y = x + 1.", "gives y its value");
  check_verdict("Q(z) :- R(x), y = x + 1, z = y.", "unsupported");
  check_verdict("Q(x) :- R(x), x band 1 = 0.", "the operator `band`");
  check_verdict("Q(x) :- R(x), x > 2020-01-31.", "a date needs quotes");
  check_verdict("V(x) :- S(x). Q(x) :- R(x), !V(x).", "negation of the view V");
  check("Q(x) :- R(x), !S(x, [[y]]).", "only under a negation");
  check_verdict("// delprop: only R\nQ(x) :- R(x), !S(x, _y).", "ptime");
  check("Q(x) :- R(x), !S(x, [[_y]]), _y > 5.", "unbound-variable");
  check("Q(x, _y) :- R(x), !S(x, [[_y]]).", "unbound-variable");
}

TEST(Settings, ShapeTheVerdict) {
  const std::string hard = "Q(a, b) :- R(a), S(a, b), T(b).";
  check_verdict("// delprop: only R\n" + hard, "ptime");
  check_verdict(hard + " // delprop: protect R", "ptime");
  check_verdict("// delprop: only R\nP(a) :- R(a).\n" + hard, "np-hard");
  check_verdict("// delprop: protect S\nQ(x) :- R(x), !S(x, _).", "ptime");
  check_verdict("V(x) :- R(x), !S(x).\n// delprop: only R\nQ(x) :- V(x).", "ptime");
  check("// delprop: only [[sale]]\nQ(x) :- sales(x).", "setting",
        "// delprop: only sales\nQ(x) :- sales(x).");
  check("// delprop: [[only]] R\n.input R\nQ(x) :- R(x).", "applies to no query");
}

}  // namespace
}  // namespace delprop
