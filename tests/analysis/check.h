// The helpers that the tests of the analysis go through. [[ ]] in an input mark the ranges expected.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "analysis/model/values.h"
#include "base/phrases.h"
#include "tests/analysis/marked_text.h"

namespace delprop {

/// All the diagnostics but the verdicts.
inline std::vector<Diagnostic> faults_of(const Document& document) {
  std::vector<Diagnostic> faults = document.diagnostics();
  std::erase_if(faults, [&](const Diagnostic& each) {
    return std::ranges::any_of(document.queries(), [&](const QueryEntry& entry) {
      return each.code == verdict_name(entry.verdict());
    });
  });
  return faults;
}

/// There is a fault at each marked range and nowhere else, and `expected` is part of each "code: message".
/// The first fault's fix gives `fixed`, if that is not empty, and leaves no fault.
inline void check(std::string_view marked, const std::string& expected, const std::string& fixed = {}) {
  SCOPED_TRACE(marked.substr(0, 200));
  const MarkedText text(marked);
  const std::vector<Diagnostic> faults = faults_of(text.document);
  std::vector<Span> spans;
  for (const Diagnostic& fault : faults) {
    spans.push_back(fault.span);
    EXPECT_THAT(fault.code + ": " + fault.message, testing::HasSubstr(expected));
  }
  EXPECT_EQ(text.with_marks(spans), marked);
  if (fixed.empty()) return;
  ASSERT_FALSE(faults.empty() || faults[0].fixes.empty());
  EXPECT_EQ(text.edited(faults[0].fixes.back().edits), fixed);
  EXPECT_TRUE(faults_of(Document(fixed)).empty());
}

inline void check_sound(std::string_view text) {
  const Document document{std::string(text)};
  for (const Diagnostic& fault : faults_of(document))
    ADD_FAILURE() << text.substr(0, 200) << '\n' << fault.message;
}

/// `expected` is part of "verdict: reason" of the query named Q.
inline void check_verdict(const std::string& text, const std::string& expected) {
  check_sound(text);
  const Document document(text);
  const QueryEntry* entry = document.find_query("Q");
  ASSERT_NE(entry, nullptr) << text;
  EXPECT_THAT(fmt::format("{}: {}", verdict_name(entry->verdict()), entry->classification.reason),
              testing::HasSubstr(expected))
      << text.substr(0, 200);
}

/// The rules that the solver gets for the query named Q, with `:n` after each numeric variable.
inline void check_rules(const std::string& text, const std::string& expected) {
  check_sound(text);
  const Document document(text);
  const QueryEntry* entry = document.find_query("Q");
  ASSERT_TRUE(entry != nullptr && entry->query) << text;
  std::vector<std::string> rules;
  for (const Rule& rule : entry->query->rules) {
    const auto show = [&](const Term& term) {
      if (!term.variable) return term.constant.numeric ? term.constant.text : quote(term.constant.text);
      const Variable& variable = rule.variables[*term.variable];
      return variable.name + (variable.type == ValueType::Symbol ? "" : ":n");
    };
    const auto show_atom = [&](std::string_view name, const std::vector<Term>& terms) {
      std::vector<std::string> shown(terms.size());
      std::ranges::transform(terms, shown.begin(), show);
      return fmt::format("{}({})", name, comma_list(shown));
    };
    std::vector<std::string> body(rule.body.size());
    std::ranges::transform(rule.body, body.begin(), [&](const Atom& atom) {
      return show_atom(entry->query->relations[atom.relation].name, atom.terms);
    });
    for (const auto& [left, comparator, right, span] : rule.comparisons) {
      body.push_back(fmt::format("{} {} {}", show(left), comparator_sign(comparator), show(right)));
    }
    rules.push_back(fmt::format("{} :- {}.", show_atom("Q", rule.head), comma_list(body)));
  }
  EXPECT_EQ(fmt::to_string(fmt::join(rules, " ")), expected) << text;
}

}  // namespace delprop
