#include "analysis/editor/names.h"

#include <gmock/gmock.h>

#include "analysis/editor/rename.h"
#include "tests/analysis/marked_text.h"

namespace delprop::editor {
namespace {

using testing::HasSubstr;

void check_references(std::string_view marked) {
  const MarkedText text(marked);
  std::vector<Span> found;
  for (const Occurrence& occurrence : references(text.document, text.cursor))
    found.push_back(occurrence.span());
  EXPECT_EQ(text.with_marks(found), text.with_marks(text.spans));
}

void check_definitions(std::string_view marked) {
  const MarkedText text(marked);
  EXPECT_EQ(text.with_marks(definitions(text.document, text.cursor)), text.with_marks(text.spans));
}

/// The text after the rename, or the refusal.
std::string renamed(std::string_view marked, std::string_view name) {
  const MarkedText text(marked);
  const Renaming renaming = rename(text.document, text.cursor, name);
  return renaming.refusal.empty() ? text.edited(renaming.edits) : renaming.refusal;
}

TEST(References, AVariableBelongsToItsRule) {
  check_references("Q([[x]]) :- R([[x^]], y), [[x]] != y.\nP(x) :- R(x, x).");
}

TEST(References, ARelationBelongsToTheFile) {
  check_references(".decl [[R]](a: symbol)\n.input [[R]]\n[[R]](b).\nQ(R) :- [[^R]](R).\n.output [[R]]");
}

TEST(References, AColumnBelongsToItsDeclaration) {
  check_references(".decl R([[^a]]: symbol, b: symbol) choice-domain [[a]]\n.decl S(a: symbol)");
}

TEST(References, ReachIntoAHalfTypedRule) {
  check_references("Q(x) :- [[^R]](x).\nP(y) :- [[R]](y, \n");
}

TEST(References, NoneInCommentsOrStrings) {
  check_references("Q(x) :- R(x). // ^R");
  check_references("Q(x) :- R(x, \"^x\").");
  check_references("^");
}

TEST(Definitions, OfARelationAreTheBestThatItHas) {
  check_definitions(".input R\n.decl [[R]](a: symbol)\nQ(x) :- ^R(x).");
  check_definitions("[[V]](x) :- R(x).\n[[V]](x) :- S(x).\nQ(x) :- ^V(x).");
  check_definitions("R(a).\n.input [[R]]\nQ(x) :- ^R(x).");
  check_definitions("Q(x) :- ^R(x).\n[[R]](a). R(b).");
  check_definitions("P(x) :- [[R]](x).\nQ(x) :- ^R(x).");
}

TEST(Definitions, OfAVariableIsWhereTheBodyBindsIt) {
  check_definitions("Q(^x) :- R(y, [[x]]), S(x).");
}

TEST(Definitions, OfATypeOnlyIfTheFileHasIt) {
  check_definitions(".type [[City]] <: symbol\n.decl R(a: ^City)");
  check_definitions(".decl R(a: ^symbol)");
}

TEST(Rename, ChangesEveryOccurrence) {
  EXPECT_EQ(renamed("Q(^x) :- x(x). P(x) :- x(x).", "ville"), "Q(ville) :- x(ville). P(x) :- x(x).");
  EXPECT_EQ(renamed("R(R). Q(x) :- ^R(x).", "été"), "été(R). Q(x) :- été(x).");
}

TEST(Rename, RefusesToCapture) {
  EXPECT_THAT(renamed("Q(^x) :- R(x, y).", "y"), HasSubstr("already used on line 1"));
  EXPECT_THAT(renamed("Q(x) :- ^R(x).\nS(a).", "S"), HasSubstr("already used on line 2"));
}

TEST(Rename, RefusesWhatIsNoName) {
  for (const char* name : {"", "_", "1x", "a b", "a.b", "x)"}) {
    EXPECT_THAT(renamed("Q(^x) :- R(x).", name), HasSubstr("is not a name")) << name;
  }
}

TEST(Rename, RefusesWhatItCannotFollow) {
  EXPECT_THAT(renamed("R(^a).", "b"), HasSubstr("Only relations"));
  EXPECT_THAT(renamed(".decl R(a: ^symbol)", "b"), HasSubstr("not defined"));
  EXPECT_THAT(renamed(".comp C {\n.decl ^R(a: symbol)\n}\n.init c = C\nQ(x) :- c.R(x).", "S"),
              HasSubstr("component"));
}

}  // namespace
}  // namespace delprop::editor
