#include "analysis/editor/completion.h"

#include <gmock/gmock.h>

#include "analysis/editor/inputs.h"
#include "analysis/editor/signature.h"
#include "tests/analysis/marked_text.h"

namespace delprop::editor {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;
using Labels = std::vector<std::string>;

Completions completions_in(const MarkedText& text) {
  const DataLookup data{.list_folder =
                            [](const std::string& folder) {
                              return folder.empty() ? Labels{"data/", "r.csv"} : Labels{"s.csv"};
                            },
                        .read_header =
                            [](const Relation& relation) {
                              const bool linked = !relation.inputs.empty() &&
                                                  find_option(relation.inputs[0], "filename") != nullptr;
                              return linked ? Labels{"from", "to city"} : Labels{};
                            }};
  return complete(text.document, text.cursor, data);
}

Labels offered(std::string_view marked) {
  Labels labels;
  for (const CompletionItem& item : completions_in(MarkedText(marked)).items) labels.push_back(item.label);
  return labels;
}

std::string after_choosing(std::string_view marked, std::string_view label) {
  const MarkedText text(marked);
  const auto [replaced, items] = completions_in(text);
  const auto item = std::ranges::find(items, label, &CompletionItem::label);
  if (item == items.end()) return "not offered";
  const std::string& plain = item->text.empty() ? item->label : item->text;
  return text.edited({{replaced, item->snippet.empty() ? plain : item->snippet}});
}

std::string signature_at(std::string_view marked) {
  const MarkedText text(marked);
  const auto help = signature_help(text.document, text.cursor);
  return help ? help->signature.label() + " at " + std::to_string(help->argument) : "none";
}

TEST(Completion, OffersRelationsInABody) {
  EXPECT_THAT(offered(".decl route(a: symbol)\nhub(x).\nQ(x) :- ro^"), IsSupersetOf({"route", "hub"}));
  EXPECT_THAT(offered("hub(x).\nQ(x) :- S(x),\n  ^\nP(y) :- T(y)."), IsSupersetOf({"hub", "S", "T", "x"}));
  EXPECT_THAT(offered("hub(x).\nQ(x) :- ro^"), Not(Contains("ro")));
}

TEST(Completion, InsertsArgumentsUnlessTheyAreThere) {
  EXPECT_EQ(after_choosing(".decl route(a: symbol, b: symbol)\nQ(x) :- ro^", "route"),
            ".decl route(a: symbol, b: symbol)\nQ(x) :- route(${1:a}, ${2:b})");
  EXPECT_EQ(after_choosing("route(a).\nQ(x) :- ro^(x).", "route"), "route(a).\nQ(x) :- route(x).");
}

TEST(Completion, OffersTheRulesOwnVariablesInAnAtom) {
  EXPECT_THAT(offered("P(z) :- R(z).\nQ(x) :- R(x), S(y, ^"), ElementsAre("x", "y", "_"));
  EXPECT_THAT(offered("Q(^) :- R(origin, hub)."), ElementsAre("origin", "hub", "...", "count(*)", "sum"));
  EXPECT_THAT(offered(".decl R(city: symbol)\nQ(x) :- R(^)."), Contains("city"));
}

TEST(Completion, OffersColumnsAsNamedArguments) {
  const std::string linked = ".input R(filename=\"r.csv\")\nQ(x) :- R(";
  EXPECT_THAT(offered(linked + "^"), IsSupersetOf({"from:", "\"to city\":"}));
  EXPECT_THAT(offered(linked + "from: x, ^"), ElementsAre("x", "_", "\"to city\":"));
  EXPECT_THAT(offered(linked + "x, ^"), ElementsAre("x", "_"));
  EXPECT_EQ(after_choosing(".decl R(city: symbol)\nQ(x) :- R(c^).", "city:"),
            ".decl R(city: symbol)\nQ(x) :- R(city: ).");
}

TEST(Completion, OffersDirectivesWhereAStatementStarts) {
  EXPECT_EQ(after_choosing("R(a).\n.in^", ".input"), "R(a).\n.input ${1:relation}(filename=\"$2\")");
  EXPECT_THAT(offered(".decl R(a: symbol)\n.^"), Contains(".input"));
  EXPECT_THAT(offered(".input R\n^"), IsSupersetOf({".decl", "R"}));
  EXPECT_THAT(offered("^"), Contains(".decl"));
}

TEST(Completion, IsSilentWhereNothingFits) {
  for (const char* marked : {"R(a).^", "R(a). // R^", "R(a). /* ^ */", "R(\"^\").", "Q(x) :- R(x) ^"}) {
    EXPECT_THAT(offered(marked), IsEmpty()) << marked;
  }
}

TEST(Completion, KnowsThePartsOfADeclaration) {
  EXPECT_THAT(offered(".type City <: symbol\n.decl R(a: ^"), IsSupersetOf({"symbol", "number", "City"}));
  EXPECT_THAT(offered(".decl R(a: symbol, b: symbol) ch^"), ElementsAre("choice-domain"));
  EXPECT_THAT(offered(".decl R(a: symbol, b: symbol) choice-domain ^"), ElementsAre("a", "b"));
  EXPECT_THAT(offered(".input R(filename=\"r.csv\")\n.decl R(^"), ElementsAre("from"));
}

TEST(Completion, OffersEachOptionOnce) {
  const Labels keys = offered(".input R(filename=\"r.csv\", ^)");
  EXPECT_THAT(keys, IsSupersetOf({"columns", "headers", "delimiter"}));
  EXPECT_THAT(keys, Not(Contains("filename")));
  EXPECT_THAT(offered(".input R(headers=^)"), ElementsAre("true", "false"));
  EXPECT_EQ(after_choosing(".input R(delimiter=^)", "\\t"), ".input R(delimiter=\"\\t\")");
}

TEST(Completion, OffersPathsOneStepAtATime) {
  EXPECT_THAT(offered(".input R(filename=\"^\")"), ElementsAre("data/", "r.csv"));
  EXPECT_EQ(after_choosing(".input R(filename=\"data/s^\")", "s.csv"), ".input R(filename=\"data/s.csv\")");
  EXPECT_EQ(after_choosing(".input R(filename=\"r^", "r.csv"), ".input R(filename=\"r.csv");
  EXPECT_EQ(after_choosing(".input R(filename=^)", "r.csv"), ".input R(filename=\"r.csv\")");
}

TEST(Completion, OffersTheLinkedFilesColumns) {
  EXPECT_EQ(after_choosing(".input R(columns=\"from:^\", filename=\"r.csv\")", "to city"),
            ".input R(columns=\"from:to city\", filename=\"r.csv\")");
  EXPECT_THAT(offered(".input R(filename=\"r.csv\", cost=\"^"), ElementsAre("from", "to city"));
}

TEST(SignatureHelp, FollowsTheArguments) {
  const std::string declared = ".decl R(a: symbol, b: number)\n";
  EXPECT_EQ(signature_at(declared + "Q(x) :- R(^"), "R(a: symbol, b: number) at 0");
  EXPECT_EQ(signature_at(declared + "Q(x) :- R(\"u,v\", ^y)."), "R(a: symbol, b: number) at 1");
  EXPECT_EQ(signature_at(declared + "Q(x) :- R(x, max(1, ^"), "R(a: symbol, b: number) at 1");
  EXPECT_EQ(signature_at(declared + "Q(x) :- R(x, y)^"), "none");
}

TEST(SignatureHelp, LearnsUndeclaredRelationsFromOtherRules) {
  EXPECT_EQ(signature_at("V(...) :- R(u, v), S(v, w).\nQ(x) :- V(x, ^"), "V(u, v, w) at 1");
  EXPECT_EQ(signature_at("Q(x) :- R(x, ^"), "none");
}

}  // namespace
}  // namespace delprop::editor
