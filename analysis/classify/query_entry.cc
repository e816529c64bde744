#include "analysis/classify/query_entry.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/steps/shape.h"

namespace delprop {
namespace {

std::vector<NamedQuery> named_queries(std::span<const QueryEntry> queries) {
  std::vector<NamedQuery> named;
  named.reserve(queries.size());
  for (const QueryEntry& entry : queries) {
    std::vector<Diagnostic> ignored;
    named.push_back(
        {entry.name, entry.as_written(), question_of(entry.settings, ignored).lose.value_or(Loss::All)});
  }
  return named;
}

/// A negated relation, of the query or a side query, that can lose rows; null if there is none. The solver
/// cannot take one, since a deletion from it would add answers.
const Relation* deletable_under_negation(const Query& query) {
  for (const Rule& rule : query.rules) {
    for (const Atom& atom : rule.negated) {
      if (!cannot_lose_rows(query.relations[atom.relation])) return &query.relations[atom.relation];
    }
  }
  for (const SideQuery& side : query.sides) {
    if (const Relation* relation = deletable_under_negation(side.query)) return relation;
  }
  return nullptr;
}

void mark_unsupported(QueryEntry& entry, std::string reason) {
  if (!entry.unposed) entry.unposed = std::move(entry.query);
  entry.query.reset();
  entry.classification = {.verdict = Verdict::Unsupported, .reason = std::move(reason)};
}

void pose_and_classify(QueryEntry& entry, std::span<const QueryEntry> queries) {
  if (entry.unposed || entry.question != Question()) {
    if (!entry.unposed) entry.unposed = std::move(entry.query);
    entry.query = pose(*entry.unposed, entry.question, named_queries(queries));
  }
  if (const Relation* negated = deletable_under_negation(*entry.query)) {
    mark_unsupported(
        entry, fmt::format("The solver cannot take negation of a relation that can lose rows. Protect {0}, "
                           "with `--protect {0}` or the comment `delprop: protect {0}`.",
                           negated->name));
  } else {
    entry.classification = classify(*entry.query, declared_assumptions(*entry.query));
  }
}

/// The span of the comment's value that caused the fault, or the query's head if no comment did.
Span blamed_span(const QueryEntry& entry, const QuestionFault& fault) {
  for (const bool whole : {true, false}) {
    for (const Setting& setting : entry.settings) {
      if (setting.name == fault.flag &&
          (whole ? setting.value == fault.item : setting.value.starts_with(fault.item)))
        return setting.value_span;
    }
  }
  return entry.head;
}

Diagnostic comment_error(const QueryEntry& entry, const QuestionFault& fault) {
  Diagnostic error{.code = "setting", .message = fault.what(), .span = blamed_span(entry, fault)};
  error.message.front() = 'C';
  if (!error.message.ends_with('?')) error.message += '.';
  if (!fault.corrected.empty())
    error.fixes.push_back({fmt::format("Write `{}`", fault.corrected), {{error.span, fault.corrected}}});
  return error;
}

}  // namespace

std::vector<Diagnostic> pose_comments(QueryEntry& entry, std::span<const QueryEntry> queries) {
  std::vector<Diagnostic> diagnostics;
  entry.question = question_of(entry.settings, diagnostics);
  entry.allows_np_hard = allows_np_hard(entry.settings);
  if (entry.as_written() != nullptr) {
    entry.faulty = false;
    try {
      pose_and_classify(entry, queries);
    } catch (const QuestionFault& fault) {
      diagnostics.push_back(comment_error(entry, fault));
    }
    if (std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity) > 0) {
      entry.faulty = true;
      mark_unsupported(entry, "A `delprop:` comment above it has an error.");
    }
  }
  if (!entry.faulty) diagnostics.push_back(verdict_diagnostic(entry));
  return diagnostics;
}

QueryEntry posed(const QueryEntry& entry, const Question& flags, std::span<const QueryEntry> queries) {
  QueryEntry result = entry;
  if (entry.faulty || entry.as_written() == nullptr || flags == Question()) return result;
  std::vector<Diagnostic> ignored;
  result.question = merged(question_of(entry.settings, ignored), flags);
  try {
    pose_and_classify(result, queries);
  } catch (const QuestionFault& fault) {
    const Span span = blamed_span(entry, fault);
    throw Fault(fault.what(), {.span = span == entry.head ? std::nullopt : std::optional(span)});
  }
  return result;
}

Question applicable_part(const Question& flags, const QueryEntry& entry,
                         std::span<const QueryEntry> queries) {
  if (entry.as_written() == nullptr || flags == Question()) return {};
  // The relations of the side queries that its comments name count as its own.
  return applicable_part(flags, entry.query ? *entry.query : *entry.unposed, named_queries(queries));
}

Diagnostic verdict_diagnostic(const QueryEntry& entry) {
  constexpr std::array kPredicates{"is polynomial", "is NP-hard", "is of unknown complexity",
                                   "is unsupported"};
  Diagnostic diagnostic{
      .severity = entry.verdict() == Verdict::NpHard ? Severity::Warning : Severity::Hint,
      .code = std::string(verdict_name(entry.verdict())),
      .message = fmt::format("{} {}. {}", entry.name, kPredicates[static_cast<std::size_t>(entry.verdict())],
                             entry.classification.reason),
      .span = entry.head};
  if (!entry.query) return diagnostic;
  for (const TreeNode* leaf : stuck_leaves(entry.classification.tree)) {
    if (leaf->failures.empty()) continue;
    for (const TreeAtom& atom : leaf->atoms) {
      diagnostic.related.push_back(
          {body_atom(*entry.query, atom).span, "Stuck: " + describe(*entry.query, atom)});
    }
  }
  return diagnostic;
}

}  // namespace delprop
