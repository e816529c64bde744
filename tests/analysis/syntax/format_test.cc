#include "analysis/format/format.h"

#include "tests/analysis/check.h"

namespace delprop {
namespace {

void check_format(const std::string& text, const std::string& expected) {
  EXPECT_EQ(format_document(Document(text)), expected);
  EXPECT_EQ(format_document(Document(expected)), expected);
}

TEST(Format, Spacing) {
  check_format("Q( x,y ):-R(x ,-1),! S( y );x!=y-1 .", "Q(x, y) :- R(x, -1), !S(y); x != y - 1.\n");
  check_format(".decl  R (a:symbol,b :number)choice-domain(a,b)",
               ".decl R(a: symbol, b: number) choice-domain (a, b)\n");
  check_format(".input R( filename = \"a  b\" ,skip=1)", ".input R(filename=\"a  b\", skip=1)\n");
  check_format("Q(x)←R(x,“a”)∧S(x).", "Q(x) ← R(x, “a”) ∧ S(x).\n");
  check_format("R(2020-01-31,1 / 2).", "R(2020-01-31, 1 / 2).\n");
  check_format(" \n", "");
}

TEST(Format, Lines) {
  check_format("\n\nR(1).R(2). Q(x) :- R(x). P(x) :-\nR(x),\n\t\tS(x)\n.\n\n\n\nS(1).\n\n",
               "R(1). R(2).\nQ(x) :- R(x).\nP(x) :-\n    R(x),\n    S(x).\n\nS(1).\n");
  check_format(".comp C{\nR(1).\n// a\n}", ".comp C {\n    R(1).\n    // a\n}\n");
}

TEST(Format, WrapsBetweenAtomsAtAHundredColumns) {
  const std::string fits = "Q(x) :- " + std::string(82, 'R') + "(x),";
  check_format(fits + "S(x).", fits + " S(x).\n");
  check_format(fits + "SS(x).", fits + "\n    SS(x).\n");
}

TEST(Format, KeepsComments) {
  check_format("  // a  \nQ(x):-/* b */R(x),% c\n# d\nS(x).    // e\n/* f\n  g */",
               "// a\nQ(x) :- /* b */ R(x), % c\n    # d\n    S(x).    // e\n/* f\n  g */\n");
}

TEST(Format, KeepsLineEndsAndTheByteOrderMark) {
  check_format("\uFEFFR( 1 ).\r\nR(2).\nR(3).", "\uFEFFR(1).\r\nR(2).\r\nR(3).\r\n");
  check_format("\r\n/* a\n */\r\nR(1).", "/* a\n */\nR(1).\n");
}

TEST(Format, LeavesABrokenStatementAsItIs) {
  check_format("R( 1 ).\n  P( x ):-S(x ,\nQ(x):-R(x).", "R(1).\n  P( x ):-S(x ,\nQ(x) :- R(x).\n");
}

}  // namespace
}  // namespace delprop
