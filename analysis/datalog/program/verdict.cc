#include "analysis/datalog/program/verdict.h"

#include <fmt/core.h>

#include <cassert>

#include "analysis/datalog/program/full_head.h"

namespace delprop {

QueryOutcome outcome_of(const Definition& definition, Resolution resolution) {
  const HeadUse& first = definition.rules.front();
  RuleFindings& findings = resolution.findings;
  QueryOutcome outcome{.entry = {.name = std::string(definition.name),
                                 .name_span = first.name,
                                 .head = first.head != nullptr ? first.head->span : first.name,
                                 .faulty = findings.faulty,
                                 .query = std::move(resolution.query)},
                       .diagnostics = std::move(findings.errors)};
  QueryEntry& entry = outcome.entry;
  for (const HeadUse& rule : definition.rules) entry.rules.push_back(rule.statement->span);
  if (entry.query) return outcome;
  entry.classification.verdict = Verdict::Unsupported;
  if (entry.faulty) {
    entry.classification.reason = "It has an error, or uses a view that has one.";
    return outcome;
  }
  assert(findings.unsupported);
  outcome.cause = std::move(findings.unsupported->what);
  entry.classification.reason = fmt::format("The solver cannot take {}.", outcome.cause);
  if (!findings.view.empty())
    entry.classification.reason += fmt::format(" That comes in through the view {}.", findings.view);
  outcome.unsupported = findings.unsupported->span;
  return outcome;
}

std::vector<Diagnostic> classify_and_report(const Definition& definition, QueryEntry& entry,
                                            std::span<const QueryEntry> queries,
                                            std::optional<Span> unsupported) {
  std::vector<Diagnostic> diagnostics = pose_comments(entry, queries);
  if (entry.faulty) return diagnostics;
  Diagnostic& verdict = diagnostics.back();
  if (unsupported) verdict.related.push_back({*unsupported, "Not supported"});
  if (entry.query && definition.rules.size() == 1 && !definition.arity()) {
    if (auto fix = make_head_full(*definition.rules.front().statement))
      verdict.fixes.push_back(std::move(*fix));
  }
  return diagnostics;
}

}  // namespace delprop
