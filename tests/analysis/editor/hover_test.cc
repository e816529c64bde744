#include "analysis/editor/hover.h"

#include <gmock/gmock.h>

#include "tests/analysis/marked_text.h"

namespace delprop::editor {
namespace {

struct HoverSummary {
  std::string operator()(const QueryHover& hover) const {
    return "query " + hover.entry->name + "; " + hover.comment;
  }
  std::string operator()(const RelationHover& hover) const { return hover.signature + "; " + hover.comment; }
  std::string operator()(const KeywordHover& hover) const { return "keyword " + hover.keyword; }
  std::string operator()(const VariableHover& hover) const {
    std::string text = hover.name + ":" + hover.type + (hover.in_head ? " in head" : "");
    for (const auto& holder : hover.holders) text += " " + holder.relation + "." + holder.column;
    return text;
  }
};

void check_hover(std::string_view marked, std::string_view expected) {
  const MarkedText text(marked);
  const auto hover = hover_at(text.document, text.cursor);
  EXPECT_EQ(hover ? std::visit(HoverSummary(), hover->subject) : "none", expected);
  EXPECT_EQ(text.with_marks(hover ? std::vector{hover->span} : std::vector<Span>{}),
            text.with_marks(text.spans));
}

TEST(Hover, OnAHeadOrAViewIsTheQuery) {
  check_hover("// far\n\n// Trips with\n// one stop.\n[[^Q]](x) :- R(x).", "query Q; Trips with one stop.");
  check_hover("Q([[.^..]]) :- R(x).", "query Q; ");
  check_hover("R(a). // not about V\nV(x) :- R(x).\nQ(x) :- [[V^]](x).", "query V; ");
}

TEST(Hover, OnARelationIsItsDeclaration) {
  check_hover("/* Flights. */\n.decl R(a: symbol)\nQ(x) :- [[^R]](x).", ".decl R(a: symbol); Flights.");
  check_hover("Q(x) :- [[^R]](x, 3).", "R(x, column2); ");
}

TEST(Hover, OnAVariableListsItsHolders) {
  check_hover(".decl S(n: number)\nQ([[^y]]) :- R(x, y), S(y).", "y:number in head R.2 S.n");
  check_hover("Q(y) :- R([[^x]], y).", "x: R.1");
}

TEST(Hover, OnKeywords) {
  check_hover("[[.in^put]] R", "keyword .input");
  check_hover(".input R([[hea^ders]]=true)", "keyword headers");
}

TEST(Hover, NowhereElse) {
  for (const char* marked : {"^", "Q(x) :- R(x), ^ S(x).", "// ^Q", "Q(x) :- R(x, \"^a\")."})
    check_hover(marked, "none");
}

}  // namespace
}  // namespace delprop::editor
