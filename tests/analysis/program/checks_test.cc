#include "tests/analysis/check.h"

namespace delprop {
namespace {

TEST(Arity, AgainstADeclarationOrAFact) {
  check(".decl R(a: symbol, b: symbol) Q(x) :- [[R(x)]].",
        "arity: R has 1 argument here, but is declared with 2");
  check(".decl R(a: symbol) [[R(1, 2)]].", "Remove the extra ones");
  check(".decl Q(a: symbol) [[Q(...)]] :- R(x, y).", "Q has 2 arguments here");
  check("R(1, 2). [[R(3)]]. Q(x) :- [[R(x)]].", "its first fact has 2");
}

TEST(Arity, WithinAQuery) {
  check("Q(x) :- R(x), [[R]](x, y).", "but 1 elsewhere in this query");
  check("Q(x) :- R(x). [[Q(x, y)]] :- S(x, y).", "Rules with one head name form a union");
  check("V(x) :- R(x). Q(x) :- [[V(x, x)]].", "but 1 in the head of its rule");
}

TEST(Arity, ScratchFilesMayReuseANameInAnotherQuery) {
  check_sound("P(x) :- R1(x). Q(x, y) :- R1(x, y).");
}

TEST(Variables, EachNeedsAnAtom) {
  check("Q(x, [[y]], [[z]]) :- R(x).", "is in the head, but no atom of the body has it");
  check("Q(x) :- R(x), [[y]] > 3.", "unbound-variable: y is compared");
  check("Q(x, [[y]]) :- R(x, y); S(x).", "one branch of the body");
  check("Q([[X]]) :- R(x).", "Did you mean x?", "Q(x) :- R(x).");
  check_sound("Q(x, y, z) :- R(x), y = x, z = 3.");
}

TEST(Variables, AFaultTakesThePlaceOfTheVerdict) {
  const Document document("V(y) :- R(x). Q(x) :- V(x).");
  EXPECT_EQ(document.diagnostics().size(), 1U);
  EXPECT_TRUE(document.find_query("Q")->faulty);
  EXPECT_EQ(document.errors_for(*document.find_query("Q")).size(), 1U);
}

TEST(Types, ANumberDoesNotJoinASymbol) {
  const std::string declarations = ".type Year <: number .decl N(n: Year) .decl S(s: symbol) ";
  check(declarations + "Q(x) :- N(x), S([[x]]).",
        "type: x joins the column n of N, of type `number`, to the column s of S");
  check(declarations + "Q(x, y) :- N(x), S(y), [[x = y]].", "Declare both as numbers or both as symbols");
  check(declarations + "Q(x, y) :- N(x), U(x), S(y), U([[y]]).", "type: y joins");
  check(declarations + "N([[soon]]). Q(x) :- N(x), x < [[\"soon\"]].", "`soon` is not a number");
}

TEST(Types, AnUndeclaredColumnTakesTheTypeThatItJoins) {
  check_rules(".decl N(n: number) Q(...) :- N(x), U(x, y), U(0x10, z).",
              "Q(x:n, y, z) :- N(x:n), U(x:n, y), U(16, z).");
  check_rules(".decl N(n: unsigned) .decl F(f: float) Q(x) :- N(x), F(x).", "Q(x:n) :- N(x:n), F(x:n).");
}

TEST(Declarations, Faults) {
  check(".decl R(a: symbol) .decl [[R]](a: symbol)", "declaration: R is declared twice");
  check(".decl R(a: symbol, [[a]]: number)", "Two columns are named a");
  check(".decl R(a: symbol) choice-domain [[b]]", "R has no column b");
  check(".decl R(a: [[int]])", "unknown-type: The type `int`", ".decl R(a: number)");
}

TEST(Declarations, InputOptions) {
  check(".input R([[header]]=true)", "input-option: `.input` has no option `header`",
        ".input R(headers=true)");
  check(".input R([[sep]]=\";\")", "Did you mean `delimiter`?");
  check(".input R([[colour]]=red)", "Its options are filename");
  check(".input R(skip=1, [[skip]]=2)", "given twice");
  check(R"(.input R(headers=[[yes]], IO=[[stdin]], columns=[["a::b"]], delimiter=[[""]], skip=[[1.5]]))",
        "must be");
}

TEST(Slips, AMisspeltRelation) {
  check("route(a). Q(x) :- [[ruote]](x).", "unknown-relation: ruote has no `.decl`",
        "route(a). Q(x) :- route(x).");
  check_sound("leg1(a). Q(x) :- leg2(x).");
  check_sound("Routes(x) :- route(x).");
}

TEST(Slips, AFullStopThatCutsARuleShort) {
  check("Q(x) :- R(x, y).\n  [[S(y, z)]].", "stray-fact: This is a fact", "Q(x) :- R(x, y),\n  S(y, z).");
  check_sound("Q(x) :- R(x, y). S(a).");
  check_sound("Q(x) :- R(x, y). S(\"y\").");
  check_sound("Q(x) :- R(x, y). S(y). S(z).");
  check_sound("Q(x) :- R(x, y). R(x, y).");
}

TEST(Exemptions, ACommentAboveInsideOrBesideARule) {
  const Document document(R"(
    // delprop: allow np-hard
    Above(x) :- R(x).
    Inside(x) :- /* delprop: allow NP-hard */ R(x).
    Beside(x) :- R(x).  % delprop: allow np-hard
    Next(x) :- R(x).)");
  for (const QueryEntry& entry : document.queries())
    EXPECT_EQ(entry.allows_np_hard, entry.name != "Next") << entry.name;
  EXPECT_EQ(document.queries().size(), 4U);
}

}  // namespace
}  // namespace delprop
