#include <gmock/gmock.h>

#include <random>

#include "analysis/editor/colouring.h"
#include "analysis/editor/completion.h"
#include "analysis/editor/cursor.h"
#include "analysis/editor/hover.h"
#include "analysis/editor/inputs.h"
#include "analysis/editor/names.h"
#include "analysis/editor/outline.h"
#include "tests/analysis/marked_text.h"

namespace delprop::editor {
namespace {

std::string drawn(const std::vector<Symbol>& symbols) {
  std::string text;
  for (const Symbol& symbol : symbols) {
    text += (text.empty() ? "" : " ") + symbol.name + (symbol.detail.empty() ? "" : ":" + symbol.detail);
    if (!symbol.children.empty()) text += "{" + drawn(symbol.children) + "}";
  }
  return text;
}

void check_folds(std::string_view marked) {
  const MarkedText text(marked);
  std::vector<Span> found;
  for (const Fold& fold : folds(text.document)) found.push_back(fold.span);
  EXPECT_EQ(text.with_marks(found), text.with_marks(text.spans));
}

void check_colour(Colour colour, std::string_view marked) {
  const MarkedText text(marked);
  std::vector<Span> found;
  for (const ColouredSpan& token : colouring(text.document, {0, static_cast<std::uint32_t>(marked.size())})) {
    if (token.colour == colour) found.push_back(token.span);
  }
  EXPECT_EQ(text.with_marks(found), text.with_marks(text.spans));
}

void check_link(std::string_view marked) {
  const MarkedText text(marked);
  const Relation& relation = *find_relation(text.document, "R");
  EXPECT_EQ(text.with_marks({link_span(text.document, relation, relation.inputs[0])}), marked);
}

std::string with_option(std::string_view source) {
  const MarkedText text(source);
  const auto edit = add_option(text.document, find_relation(text.document, "R")->inputs[0], "name", "a\"b");
  return edit ? text.edited({*edit}) : "none";
}

void expect_nested(const std::vector<Symbol>& symbols, Span outer) {
  for (const Symbol& symbol : symbols) {
    EXPECT_TRUE(encloses(outer, symbol.span) && encloses(symbol.span, symbol.name_span)) << symbol.name;
    expect_nested(symbol.children, symbol.span);
  }
}

TEST(Outline, ListsWhatTheFileDefines) {
  const Document document(
      ".type T <: symbol\n.decl R(a: T, b: T)\n.input R\n.input S\nU(a). U(b).\n"
      "Q(...) :- S(x), R(x, y), U(y).\n.comp C {\n.decl inner(n: number)\n}\n");
  EXPECT_EQ(drawn(outline(document)), "T R{a:T b:T} S:input U:facts Q:NP-hard C{inner{n:number}}");
}

TEST(Folds, CoverWhatSpansLines) {
  check_folds("[[// a\n// b]]\n[[Q(x) :-\n  R(x).]]\nP(x) :- R(x). // c\n// d\n[[R(a).\nR(b).]]\nS(a).\n");
  check_folds("[[.comp C {\n.decl R(a: symbol)\n}]]\n[[/* a\n*/]]");
}

TEST(Colouring, TellsApartWhatLooksAlike) {
  check_colour(Colour::Query, "[[V]](x) :- R(x). [[Q]](x) :- [[V]](x), R(x).");
  check_colour(Colour::Variable, "Q(x) :- R(x, [[y]]). P(...) :- R(x, y).");
  check_colour(Colour::Constant, "R([[x]]). Q(x) :- R(x).");
  check_colour(Colour::Comment, "[[/* a]]\r\n\r\n[[b */]] R(a).");
}

TEST(Inputs, LinkFromThePathOrTheName) {
  check_link(".input R(headers=true, filename=\"[[r.csv]]\")");
  check_link(".input S, [[R]]");
}

TEST(Inputs, TakeAnotherOption) {
  EXPECT_EQ(with_option(".input R // c"), ".input R(name=\"a\\\"b\") // c");
  EXPECT_EQ(with_option(".input R()"), ".input R(name=\"a\\\"b\")");
  EXPECT_EQ(with_option(".input R(IO=sqlite)"), ".input R(IO=sqlite, name=\"a\\\"b\")");
  EXPECT_EQ(with_option(".input R, S"), "none");
}

TEST(Inputs, AHeaderBecomesAValidDeclaration) {
  const MarkedText text(".decl N(n: number)\r\n^.input R\r\nQ(...) :- R(a, b, c, d), N(b).");
  const Fix fix = declare_from_header(text.document, *find_relation(text.document, "R"), text.cursor,
                                      {"From city", "2020", "From-city", ""});
  EXPECT_THAT(
      text.edited(fix.edits),
      testing::HasSubstr("\n.decl R(From_city: symbol, column2020: number, From_city_3: symbol, column: "
                         "symbol)\r\n.input R"));
}

TEST(AnyText, GetsAnswersThatLieInsideIt) {
  const std::vector<std::string> pieces{".decl ", ".input ", ".comp C {", "}",    "R",         "x",
                                        "(",      ")",       ",",         ".",    " :- ",      "\"",
                                        "\n",     "=",       ":",         "/*",   "é",         " ",
                                        "...",    "columns", "filename",  "R(x)", "a: symbol", ".type "};
  const DataLookup data{[](const std::string&) { return std::vector<std::string>{"f"}; },
                        [](const Relation&) { return std::vector<std::string>{"c"}; }};
  std::mt19937 random(1);
  for (int round = 0; round < 1500; ++round) {
    std::string text;
    for (auto count = random() % 14; count > 0; --count) text += pieces[random() % pieces.size()];
    SCOPED_TRACE(text);
    const Document document(text);
    const Span whole{0, static_cast<std::uint32_t>(text.size())};
    expect_nested(outline(document), whole);
    std::uint32_t coloured_to = 0;
    for (const ColouredSpan& token : colouring(document, whole)) {
      ASSERT_LE(std::exchange(coloured_to, token.span.end), token.span.begin);
    }
    for (std::uint32_t offset = 0; offset <= whole.end; ++offset) {
      const Completions completions = complete(document, offset, data);
      ASSERT_TRUE(completions.items.empty() || completions.replaced.end == offset);
      ASSERT_LE(completions.replaced.begin, completions.replaced.end);
      const auto hover = hover_at(document, offset);
      ASSERT_TRUE(!hover || touches(hover->span, offset));
      ASSERT_LE(definitions(document, offset).size(), references(document, offset).size());
    }
  }
}

}  // namespace
}  // namespace delprop::editor
