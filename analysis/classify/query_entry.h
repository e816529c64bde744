#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "analysis/model/query.h"
#include "analysis/model/question.h"
#include "analysis/model/settings.h"

namespace delprop {

/// All the rules with one head name, and what was made of them.
struct QueryEntry {
  std::string name;
  Span name_span;           ///< In the first rule.
  Span head;                ///< The first rule's head, where the verdict's diagnostic stands.
  std::vector<Span> rules;  ///< Whole statements.
  /// Its rules, or those of a view that it uses, have an error. It counts as unsupported, but the error
  /// takes the place of the verdict's diagnostic.
  bool faulty = false;
  bool allows_np_hard = false;    ///< A comment exempts it from `--deny np-hard`.
  std::vector<Setting> settings;  ///< Its `delprop:` comments.
  Question question;              ///< What they ask, under any flags; `query` is posed with it.
  std::optional<Query> query;     ///< Empty exactly when the verdict is Unsupported.
  std::optional<Query> unposed;   ///< What the rules alone say, if the question changes or rules out `query`.
  /// Always has the verdict and its reason; has a tree when there is a `query`.
  Classification classification;

  Verdict verdict() const { return classification.verdict; }
  /// Null if the rules have an error, or are unsupported whatever the question.
  const Query* as_written() const { return unposed ? &*unposed : query ? &*query : nullptr; }
};

/// For a front end, once each of the file's `queries` has its `settings` and what its rules say in `query`:
/// poses the entry with its comments, and classifies it. Returns the faults of the comments, and unless one
/// is an error, which makes the entry faulty, the verdict's diagnostic last.
std::vector<Diagnostic> pose_comments(QueryEntry& entry, std::span<const QueryEntry> queries);

/// The entry posed and classified again, with the flags over its comments. Its verdict may become
/// Unsupported, or cease to be, since a negated relation must be protected. Throws a Fault, which has a span
/// if a comment is to blame.
QueryEntry posed(const QueryEntry& entry, const Question& flags, std::span<const QueryEntry> queries);

/// The flags without the items that name nothing that this query could mean.
Question applicable_part(const Question& flags, const QueryEntry& entry, std::span<const QueryEntry> queries);

/// "Q is NP-hard. ...", on the head, with the stuck atoms as related places.
Diagnostic verdict_diagnostic(const QueryEntry& entry);

}  // namespace delprop
