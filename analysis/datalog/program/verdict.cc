#include "analysis/datalog/program/verdict.h"

#include <fmt/core.h>

#include "analysis/classify/shape.h"
#include "analysis/datalog/advice/full_head.h"

namespace delprop {
namespace {

Diagnostic verdict_diagnostic(const QueryEntry& entry, std::string_view predicate) {
  return {.severity = entry.verdict() == Verdict::NpHard ? Severity::Warning : Severity::Hint,
          .code = std::string(verdict_name(entry.verdict())),
          .message = fmt::format("{} {}. {}", entry.name, predicate, entry.classification.reason),
          .span = entry.head};
}

Diagnostic describe_verdict(const Definition& definition, const QueryEntry& entry) {
  const Query& query = *entry.query;
  Diagnostic diagnostic =
      verdict_diagnostic(entry, entry.verdict() == Verdict::Ptime    ? "is polynomial"
                                : entry.verdict() == Verdict::NpHard ? "is NP-hard"
                                                                     : "is of unknown complexity");
  for (const TreeNode* leaf : stuck_leaves(entry.classification.tree)) {
    if (leaf->failures.empty()) continue;
    for (const TreeAtom& atom : leaf->atoms) {
      diagnostic.related.push_back(
          {query.rules.front().body[atom.atom].span, "Stuck: " + describe(query, atom)});
    }
  }
  if (definition.rules.size() == 1 && !definition.arity()) {
    if (auto fix = make_head_full(*definition.rules.front().statement))
      diagnostic.fixes.push_back(std::move(*fix));
  }
  return diagnostic;
}

}  // namespace

Judgement judge(const Definition& definition, Resolution resolution) {
  const HeadUse& first = definition.rules.front();
  RuleFindings& findings = resolution.findings;
  Judgement judgement{.entry = {.name = std::string(definition.name),
                                .name_span = first.name,
                                .head = first.head != nullptr ? first.head->span : first.name,
                                .faulty = findings.faulty,
                                .query = std::move(resolution.query)},
                      .diagnostics = std::move(findings.errors)};
  QueryEntry& entry = judgement.entry;
  for (const HeadUse& rule : definition.rules) entry.rules.push_back(rule.statement->span);
  if (entry.query) {
    entry.classification = classify(*entry.query, declared_assumptions(*entry.query));
    judgement.diagnostics.push_back(describe_verdict(definition, entry));
    return judgement;
  }
  entry.classification.verdict = Verdict::Unsupported;
  if (entry.faulty) {
    entry.classification.reason = "It has an error, or uses a view that has one.";
    return judgement;
  }
  judgement.cause = std::move(findings.obstacle->what);
  entry.classification.reason = fmt::format("The solver cannot take {}.", judgement.cause);
  if (!findings.view.empty())
    entry.classification.reason += fmt::format(" That comes in through the view {}.", findings.view);
  judgement.diagnostics.push_back(verdict_diagnostic(entry, "is unsupported"));
  judgement.diagnostics.back().related.push_back({findings.obstacle->span, "Not supported"});
  return judgement;
}

}  // namespace delprop
