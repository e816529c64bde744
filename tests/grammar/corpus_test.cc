// Runs grammar/test/corpus as `tree-sitter test` does, without needing that program.
#include <gmock/gmock.h>

#include <sstream>
#include <vector>

#include "tests/grammar/parsed.h"

namespace delprop {
namespace {

struct Example {
  std::string title;
  std::string source;
  std::string tree;
};

std::vector<Example> read_examples(const std::filesystem::path& path) {
  std::vector<Example> examples;
  std::istringstream lines(read_grammar_file(path));
  std::string Example::* part = &Example::tree;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("===")) {
      if (part == &Example::tree) examples.emplace_back();
      part = part == &Example::tree ? &Example::title : &Example::source;
    } else if (line.starts_with("---")) {
      part = &Example::tree;
    } else {
      examples.back().*part += line + '\n';
    }
  }
  return examples;
}

std::string on_one_line(const std::string& text) {
  std::istringstream words(text);
  std::string line;
  for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  return line;
}

TEST(Corpus, EachExampleHasItsTree) {
  for (const auto& file : std::filesystem::directory_iterator(DELPROP_GRAMMAR "/test/corpus")) {
    const std::vector<Example> examples = read_examples(file);
    EXPECT_FALSE(examples.empty()) << file;
    for (const auto& [title, source, tree] : examples) {
      EXPECT_EQ(Parsed(source).s_expression(), on_one_line(tree)) << title;
    }
  }
}

std::vector<std::string> sound_rules(const std::string& text) {
  const Parsed parsed(text);
  std::vector<std::string> rules;
  for (std::uint32_t i = 0; i < ts_node_named_child_count(parsed.root()); ++i) {
    const TSNode node = ts_node_named_child(parsed.root(), i);
    if (ts_node_type(node) == std::string("rule") && !ts_node_has_error(node)) {
      rules.push_back(parsed.text_of(node));
    }
  }
  return rules;
}

TEST(Corpus, NoHalfTypedStatementHidesItsNeighbours) {
  const std::string before = "Before(x) :- A(x).";
  const std::string after = "After(x, y) :- B(x), C(y).";
  for (const std::string typed :
       {R"(Q(a, b) :- R(a, "x", -1), !S(b, _), (T(a); U(b)), a != b + 1.)", "hub(AMS, 3).",
        ".decl R(a: symbol, b: number) choice-domain a", R"(.input R(filename="r.csv", headers=true))"}) {
    for (std::size_t size = 0; size <= typed.size(); ++size) {
      std::string text = before + '\n';
      text.append(typed, 0, size).append("\n").append(after);
      EXPECT_THAT(sound_rules(text), testing::IsSupersetOf({before, after}))
          << text << Parsed(text).s_expression();
    }
  }
}

}  // namespace
}  // namespace delprop
