#include "analysis/advice/rule_changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/datalog/program/full_head.h"
#include "analysis/datalog/syntax/token.h"
#include "base/phrases.h"

namespace delprop {
namespace {

bool is_variable(const TermSyntax& term, std::string_view name) {
  return term.kind == TermSyntax::Kind::Variable && term.text == name;
}

bool has_variable(const AtomSyntax& atom, std::string_view name) {
  return std::ranges::any_of(atom.terms, [&](const TermSyntax& term) { return is_variable(term, name); });
}

/// Removes items from a list, each with one of the commas beside it.
void remove_items(const std::vector<Span>& items, const std::vector<Span>& removed,
                  std::vector<TextEdit>& edits) {
  const auto goes = [&](std::size_t i) { return std::ranges::find(removed, items[i]) != removed.end(); };
  std::size_t tail = items.size();
  while (tail > 0 && goes(tail - 1)) --tail;
  for (std::size_t i = 0; i < tail; ++i) {
    if (goes(i)) edits.push_back({{items[i].begin, items[i + 1].begin}, ""});
  }
  if (tail < items.size())
    edits.push_back({{tail == 0 ? items[0].begin : items[tail - 1].end, items.back().end}, ""});
}

}  // namespace

RuleChanges::RuleChanges(const Statement& rule, const Query& query, std::string_view text,
                         bool head_may_shrink)
    : clause_(*rule.clause()), text_(text), head_may_shrink_(head_may_shrink) {
  for (const AtomSyntax& atom : clause_.atoms) literals_.push_back(atom.span);
  for (const ComparisonSyntax& comparison : clause_.comparisons) literals_.push_back(comparison.span);
  std::ranges::sort(literals_);
  for (const Variable& variable : query.rules.front().variables) {
    const auto holds = [&](const AtomSyntax& atom) { return has_variable(atom, variable.name); };
    if (std::ranges::any_of(clause_.atoms, holds)) variables_.push_back(variable);
  }
}

bool RuleChanges::shrink_head(const std::vector<bool>& dropped, std::vector<TextEdit>& edits) const {
  std::vector<Span> terms;
  std::vector<Span> orphans;
  for (const TermSyntax& term : clause_.heads.front().terms) {
    terms.push_back(term.span);
    bool lost = false;
    bool kept = false;
    for (std::size_t i = 0; i < atom_count(); ++i) {
      if (!has_variable(clause_.atoms[i], term.text)) continue;
      lost = lost || dropped[i];
      kept = kept || !dropped[i];
    }
    if (term.kind == TermSyntax::Kind::Variable && lost && !kept) orphans.push_back(term.span);
  }
  remove_items(terms, orphans, edits);
  return orphans.empty() || head_may_shrink_;
}

std::optional<Fix> RuleChanges::combine(const std::vector<std::size_t>& changes) const {
  assert(std::ranges::is_sorted(changes));
  std::vector<bool> dropped(atom_count());
  std::vector<Span> dropped_spans;
  std::vector<std::string> atoms;
  std::vector<std::string> variables;
  std::string equalities;
  for (const std::size_t change : changes) {
    if (change < atom_count()) {
      dropped[change] = true;
      dropped_spans.push_back(clause_.atoms[change].span);
      atoms.push_back(quoted_text(slice(text_, dropped_spans.back())));
    } else {
      const Variable& variable = variables_[change - atom_count()];
      variables.push_back(variable.name);
      equalities +=
          fmt::format(", {} = {}", variable.name, variable.type == ValueType::Symbol ? R"("value")" : "0");
    }
  }
  Fix fix;
  if (atoms.size() == atom_count() || !shrink_head(dropped, fix.edits)) return std::nullopt;
  remove_items(literals_, dropped_spans, fix.edits);
  if (!equalities.empty()) fix.edits.push_back({{literals_.back().end, literals_.back().end}, equalities});
  if (!atoms.empty()) fix.title = "Drop " + and_list(atoms) + (variables.empty() ? "" : ", and ");
  if (!variables.empty()) {
    fix.title += fmt::format("{} {} to {}", atoms.empty() ? "Fix" : "fix", and_list(variables),
                             variables.size() == 1 ? "a constant" : "constants");
  }
  fix.title += kChangesMeaning;
  return fix;
}

}  // namespace delprop
