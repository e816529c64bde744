#include <gmock/gmock.h>

#include <map>
#include <vector>

#include "tests/grammar/parsed.h"

namespace delprop {
namespace {

using testing::ElementsAre;
using testing::Key;

/// The capture of each piece of text; the later pattern wins, as in Neovim. Predicates are left to the
/// editor, so patterns that have one are passed over.
std::map<std::string, std::string> captures(const std::string& query_file, const std::string& text) {
  const std::string source = read_grammar_file("queries/" + query_file);
  std::uint32_t offset = 0;
  TSQueryError error = TSQueryErrorNone;
  const std::unique_ptr<TSQuery, void (*)(TSQuery*)> query(
      ts_query_new(tree_sitter_datalog(), source.data(), source.size(), &offset, &error), ts_query_delete);
  if (!query) {
    ADD_FAILURE() << query_file << " does not compile, at: " << source.substr(offset);
    return {};
  }
  const Parsed parsed(text);
  const std::unique_ptr<TSQueryCursor, void (*)(TSQueryCursor*)> cursor(ts_query_cursor_new(),
                                                                        ts_query_cursor_delete);
  ts_query_cursor_exec(cursor.get(), query.get(), parsed.root());
  std::multimap<std::uint16_t, TSQueryCapture> by_pattern;
  for (TSQueryMatch match; ts_query_cursor_next_match(cursor.get(), &match);) {
    std::uint32_t predicate_steps = 0;
    ts_query_predicates_for_pattern(query.get(), match.pattern_index, &predicate_steps);
    if (predicate_steps == 0) by_pattern.emplace(match.pattern_index, match.captures[0]);
  }
  std::map<std::string, std::string> found;
  for (const auto& [pattern, capture] : by_pattern) {
    std::uint32_t size = 0;
    const char* name = ts_query_capture_name_for_id(query.get(), capture.index, &size);
    found[parsed.text_of(capture.node)].assign(name, size);
  }
  return found;
}

void check_colours(const std::string& text, const std::map<std::string, std::string>& expected) {
  EXPECT_THAT(captures("highlights.scm", text), testing::IsSupersetOf(expected)) << text;
}

TEST(Highlights, Rules) {
  check_colours(R"(Q(x) ← count(x, _, "s"), y != 3. // note)", {{"Q", "function"},
                                                                {"count", "function.call"},
                                                                {"x", "variable"},
                                                                {"_", "variable.builtin"},
                                                                {"\"s\"", "string"},
                                                                {"3", "number"},
                                                                {"←", "operator"},
                                                                {"!=", "operator"},
                                                                {"// note", "comment"}});
  check_colours("Q(n) :- n = count : { R(_) }.", {{"count", "function.builtin"}});
}

TEST(Highlights, ABareWordInAFactIsAConstant) {
  check_colours("hub(AMS).", {{"AMS", "constant"}});
}

TEST(Highlights, Directives) {
  check_colours(".decl R(a: City) choice-domain a .input S(IO=sqlite)",
                {{".decl", "keyword"},
                 {"R", "function"},
                 {"a", "variable.member"},
                 {"City", "type"},
                 {"choice-domain", "keyword.modifier"},
                 {"IO", "property"},
                 {"sqlite", "constant"}});
}

TEST(Highlights, GoOnBelowAHalfTypedRule) {
  check_colours("P(x) :- S(x,\nQ(y) :- R(y).", {{"Q", "function"}, {"R", "function.call"}});
}

TEST(Folds, AreWholeStatements) {
  EXPECT_THAT(captures("folds.scm", "Q(x) :-\n  R(x).\nR(1).\n/* a\nb */"),
              ElementsAre(Key("/* a\nb */"), Key("Q(x) :-\n  R(x).")));
}

}  // namespace
}  // namespace delprop
