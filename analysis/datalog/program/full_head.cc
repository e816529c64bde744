#include "analysis/datalog/program/full_head.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <unordered_set>

#include "base/phrases.h"

namespace delprop {
namespace {

using Kind = TermSyntax::Kind;

bool has_disjunction(const Formula& formula) {
  return formula.kind == Formula::Kind::Or || std::ranges::any_of(formula.parts, has_disjunction);
}

std::string fresh_name(const Statement& rule, std::size_t& counter) {
  std::string name;
  do {
    name = fmt::format("v{}", ++counter);
  } while (std::ranges::find(rule.mentions, name, &Mention::text) != rule.mentions.end());
  return name;
}

}  // namespace

std::optional<Fix> make_head_full(const Statement& rule) {
  assert(rule.clause() != nullptr);
  const Clause& clause = *rule.clause();
  if (clause.heads.size() != 1 || clause.heads[0].is_measure() || has_disjunction(clause.body))
    return std::nullopt;
  const AtomSyntax& head = clause.heads.front();
  const bool takes_all_named = std::ranges::count(head.terms, Kind::Ellipsis, &TermSyntax::kind) > 0;
  std::unordered_set<std::string_view> in_head;
  for (const TermSyntax& term : head.terms) {
    if (term.kind == Kind::Variable) in_head.insert(term.text);
  }
  Fix fix;
  std::vector<std::string> added;
  std::size_t counter = 0;
  for (const AtomSyntax& atom : clause.atoms) {
    if (atom.negated) continue;
    for (const TermSyntax& term : atom.terms) {
      if (term.kind == Kind::Wildcard) {
        added.push_back(fresh_name(rule, counter));
        fix.edits.push_back({term.span, added.back()});
      } else if (term.kind == Kind::Variable && !takes_all_named && in_head.insert(term.text).second) {
        added.push_back(term.text);
      }
    }
  }
  if (added.empty()) return std::nullopt;
  fix.title = fmt::format("Make the head full: add {}{}", and_list(added), kChangesMeaning);
  if (takes_all_named) return fix;
  const bool bare = head.span == head.relation.span;  // The head has no parentheses.
  const std::uint32_t at = bare ? head.span.end : head.span.end - 1;
  std::string list = comma_list(added);
  if (bare) {
    list = '(' + list + ')';
  } else if (!head.terms.empty()) {
    list = ", " + list;
  }
  fix.edits.insert(fix.edits.begin(), {{at, at}, list});
  return fix;
}

}  // namespace delprop
