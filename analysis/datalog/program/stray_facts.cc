#include "analysis/datalog/program/stray_facts.h"

#include <fmt/core.h>

#include <algorithm>

namespace delprop {
namespace {

/// Whether the fact has a bare word that is a variable of the rule, and a relation that the rule does not
/// name.
bool reads_as_part_of(const AtomSyntax& fact, const Statement& rule) {
  std::unordered_set<std::string_view> variables;
  for (const Mention& mention : rule.mentions) {
    if (mention.role == Role::Variable) {
      variables.insert(mention.text);
    } else if (mention.text == fact.relation.text) {
      return false;
    }
  }
  return std::ranges::any_of(fact.terms, [&](const TermSyntax& term) {
    return term.kind == TermSyntax::Kind::Variable && variables.contains(term.text);
  });
}

}  // namespace

void check_stray_facts(const Catalog& catalog, const std::vector<Statement>& statements,
                       std::vector<Diagnostic>& diagnostics) {
  for (std::size_t i = 1; i < statements.size(); ++i) {
    const Statement& rule = statements[i - 1];
    const Statement& next = statements[i];
    if (rule.kind != StatementKind::Rule || next.kind != StatementKind::Fact || next.depth > 0 ||
        !rule.diagnostics.empty() || next.broken) {
      continue;
    }
    const AtomSyntax& fact = next.clause()->heads.front();
    if (catalog.find(fact.relation.text)->facts.size() > 1 || !reads_as_part_of(fact, rule)) continue;
    diagnostics.push_back({.severity = Severity::Warning,
                           .code = "stray-fact",
                           .message = fmt::format(
                               "This is a fact, since a full stop ends the rule for {} before it. To join it "
                               "to that rule, write `,` there; to keep it a fact, quote its constants.",
                               rule.mentions.front().text),
                           .span = fact.span,
                           .fixes = {{"Join it to the rule", {{{rule.span.end - 1, rule.span.end}, ","}}}}});
  }
}

}  // namespace delprop
