#include "tests/analysis/check.h"

namespace delprop {
namespace {

TEST(SyntaxErrors, HalfTypedRules) {
  check("[[Q]]", "syntax: Expected arguments in parentheses after `Q`");
  check("Q[[(]]x", "This `(` is never closed");
  check("Q(x) [[:-]]", "Expected an atom such as `R(x)` after `:-`");
  check("Q(x) :- [[R]]", "Expected arguments in parentheses after `R`");
  check("Q(x) :- R(x[[,]]", "Expected an argument after `,`");
  check("Q(x) :- R(x)[[,]]", "Expected an atom such as `R(x)` after `,`");
  check("Q(x) :- R(x), [[x]]", "Expected a comparison such as `=` or `<` after the variable `x`");
  check("Q(x) :- R(x), [[!]]", "Expected an atom");
  check("Q(x) :- R(x), x [[>]]", "Expected a value after `>`");
  check("Q(x) :- R(x), [[3]].", "A constant cannot stand alone");
}

TEST(SyntaxErrors, AnywhereInALongStatement) {
  for (std::size_t length = 240; length < 280; ++length) {
    const std::string atom = fmt::format("é{}(x, x′)", std::string(length, 'R'));
    check_sound(fmt::format("Q(x) :- {0}, S{0}.", atom));
    check(fmt::format("Q(x) :- {0}, x = [[=]] 1, S{0}.", atom), "Unexpected `=`");
  }
}

TEST(SyntaxErrors, Brackets) {
  check("Q[[(]]x :- R(x).", "never closed", "Q(x) :- R(x).");
  check("Q(x) :- R[[(]]x.", "never closed", "Q(x) :- R(x).");
  check("Q(x) :- R(x)[[)]].", "closes nothing", "Q(x) :- R(x).");
  check("Q(x) :- R(x[[}]].", "closes nothing. Write `)`", "Q(x) :- R(x).");
  check("Q(x) :- [[R]][x].", "Expected arguments in parentheses");
  check("Q(x) :- R(x, [[S]](y).", "an atom cannot stand inside another");
  check(".comp C [[{]] R(1).", "This component is never closed");
}

TEST(SyntaxErrors, Commas) {
  check("Q(x) :- R(x) [[S]](x).", "Expected `,` before `S`", "Q(x) :- R(x), S(x).");
  check("Q(x) :- R(x [[y]]).", "Expected `,` before `y`", "Q(x) :- R(x, y).");
  check("Q(x) :- R(x[[;]] y).", "Arguments have `,` between them", "Q(x) :- R(x, y).");
  check("Q(x) :- R(x[[,]]).", "Expected an argument", "Q(x) :- R(x).");
  check("Q(x[[,]]) :- R(x).", "Expected an argument", "Q(x) :- R(x).");
  check("Q(x) :- R(x)[[,]].", "Expected an atom", "Q(x) :- R(x).");
}

TEST(SyntaxErrors, FullStops) {
  check("Q(x) :- R(x[[)]]", "missing-full-stop: The rule lacks", "Q(x) :- R(x).");
  check("R(a[[)]]\nR(b).", "missing-full-stop: The fact lacks", "R(a).\nR(b).");
  check("Q(x) :- R(x).[[.]]", "This full stop ends nothing", "Q(x) :- R(x).");
  check("Q(x) :- R(x).\n  S(x)[[,]] T(x).", "If these atoms belong to the rule before");
}

TEST(SyntaxErrors, TheSignAfterAHead) {
  for (const char* sign : {":", "=", ":=", ": -", "-:", "<=", "=>", ":--"}) {
    check(fmt::format("Q(x) [[{}]] R(x).", sign), "`:-`", "Q(x) :- R(x).");
  }
  check("Q(x) [[R]](x).", "Expected `:-` to begin a rule's body");
  check("R(x) [[->]] Q(x).", "written head first");
  check("R(x) [[→]] Q(x).", "written head first");
}

TEST(SyntaxErrors, SignsOfOtherLanguages) {
  const auto check_comparator = [](const char* foreign, const char* ours) {
    check(fmt::format("Q(x) :- R(x), x [[{}]] 1.", foreign), "is written",
          fmt::format("Q(x) :- R(x), x {} 1.", ours));
  };
  check_comparator("==", "=");
  check_comparator("=>", ">=");
  check_comparator("=<", "<=");
  for (const char* sign : {"<>", "\\=", "\\==", "!=="}) check_comparator(sign, "!=");
  for (const char* sign : {"and", "AND", "&", "&&", "⋈", "，"}) {
    check(fmt::format("Q(x) :- R(x) [[{}]] S(x).", sign), "is written `,`", "Q(x) :- R(x) , S(x).");
  }
  for (const char* sign : {"or", "|", "||"}) {
    check(fmt::format("Q(x) :- R(x) [[{}]] S(x).", sign), "Disjunction", "Q(x) :- R(x) ; S(x).");
  }
  for (const char* sign : {"not", "~", "\\+"}) {
    check(fmt::format("Q(x) :- R(x), [[{}]] S(x).", sign), "Negation", "Q(x) :- R(x), ! S(x).");
  }
}

TEST(SyntaxErrors, ACaretBetweenAtoms) {
  EXPECT_EQ(Document("Q(x) :- R(x) ^ S(x).").diagnostics().at(0).message, "Conjunction is written `,`.");
}

TEST(SyntaxErrors, HabitsOfOtherLanguages) {
  check("[[--]] it's a note\nQ(x) :- R(x).", "`//`", "// it's a note\nQ(x) :- R(x).");
  check("[[?-]] R(x).", "needs a head");
  check("[[:-]] R(x).", "needs a head");
  check("[[SELECT]] * FROM R;", "SQL is not read");
  check("Q(x) :- [[∃]]y R(x, y).", "Remove the quantifier");
  check("Q(x) [[\\leftarrow]] R(x).", "LaTeX is not read");
  check("Q([[*]]) :- R(x).", "`...`", "Q(...) :- R(x).");
  check("Q(x) :- R(x, [[*]]).", "`_`", "Q(x) :- R(x, _).");
  check("Q(x) :- R(x), 1 < x [[<]] 5.", "do not chain");
  check("Q(x) :- my[[-]]table(x).", "A name cannot hold `-`", "Q(x) :- my_table(x).");
  check_sound("select(a). input(b). Q(x) :- select(x), input(x).");
}

TEST(SyntaxErrors, Constants) {
  check("Q(x) :- R(x, [[\"abc).]]\nP(x) :- R(x).", "The string is not closed on its line");
  check("hub(New [[York]]).", "A constant of several words needs quotes");
  check("seat([[12A]]).", "needs quotes", "seat(\"12A\").");
  check("price([[€]]3).", "Unexpected `€`");
  check("hub([[\x1b]]).", "Unexpected `U+001B`");
  check("hub([[\"Z\xFCrich\"]]).", R"(`"Z\xFCrich"` is not valid UTF-8)");
}

TEST(SyntaxErrors, Placeholders) {
  check("Q([[_]]) :- R(x).", "`_` is a variable left out of the head");
  check("R([[_]]).", "A fact holds constants");
  check("Q(x) :- R(x, [[...]]).", "only in a rule's head");
  check("Q(..., [[...]]) :- R(x).", "only in a rule's head, once");
}

TEST(SyntaxErrors, Directives) {
  check("[[.del]] R(a: symbol)", "Did you mean `.decl`?", ".decl R(a: symbol)");
  check("[[decl]] R(a: symbol)", "begins with a full stop", ".decl R(a: symbol)");
  check("[[.table]] R", "The usual ones are");
  check("[[.decl R]]", "Write it like `.decl R(");
  check(".decl R([[a]])", "A column has a name and a type", ".decl R(a: symbol)");
  check(".decl R([[a]] symbol)", "Expected `:`", ".decl R(a: symbol)");
  check(".decl R([[last name]]: symbol)", "one word", ".decl R(last_name: symbol)");
  check(".decl R(a[[:]])", "Expected a type");
  check(".decl R(a: symbol[[,]])", "Expected a column", ".decl R(a: symbol)");
  check(".decl R(a: symbol, b: symbol) choice-domain (a, b) [[c]]", "Unexpected `c`");
  check(".input R(filename=[[data]]/r.csv)", "Put the option's value in quotes");
  check(".input R(skip[[:]]1)", "`key=value`", ".input R(skip=1)");
  check(".input R([[a]], b)", "Columns are named in a `.decl`");
  check(".input R(skip=1 [[headers]]=true)", "Expected `,`", ".input R(skip=1, headers=true)");
}

TEST(Comments, FourKinds) {
  check_rules("# a\n% b\nQ(x) /* c */ :- R(x), % d\n S(x). // e", "Q(x) :- R(x), S(x).");
  check("R(1). [[/*]] R(2).", "hides the rest of the file");
}

TEST(Comments, PercentAfterAValueIsModulo) {
  check_verdict("Q(x) :- R(x), x % 2 = 0.", "ptime");
  check_verdict("Q(x) :- R(x % 2, x).", "unsupported: The solver cannot take arithmetic in an argument (`%`");
  check_verdict("Q(x) :- R(x), ord(x) % 2 = 0.", "unsupported");
  check("Q(x) :- R(x), x != 1 % a [[note]]\n.", "`%` is modulo", "Q(x) :- R(x), x != 1 // a note\n.");
}

TEST(Comments, ThePreprocessorIsNotRun) {
  check("[[#include \"a.dl\"]]\n[[#define A \\\n  B]]\n# plain",
        "preprocessor: The C preprocessor is not run");
  check("[[.include \"a.dl\"]]", "preprocessor: Other files are not included");
}

}  // namespace
}  // namespace delprop
