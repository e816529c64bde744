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

/// One query of a file: where its rules stand, what its comments ask, and its verdict. To pose a query is to
/// apply a Question to it.
struct QueryEntry {
  std::string name;
  Span name_span;           ///< The query's name in the first rule.
  Span head;                ///< The first rule's head, where the verdict's diagnostic stands.
  std::vector<Span> rules;  ///< The whole statement of each rule.
  /// The query's rules or comments, or a view that it uses, have an error. The query counts as unsupported,
  /// but the error takes the place of the verdict's diagnostic.
  bool faulty = false;
  bool allows_np_hard = false;    ///< A comment exempts the query from `--deny np-hard`.
  std::vector<Setting> settings;  ///< The settings in the query's `delprop:` comments.
  Question question;              ///< What the settings ask, with any flags overriding them.
  /// The query posed with `question`. Empty exactly when the verdict is Unsupported.
  std::optional<Query> query;
  /// The query as its rules alone give it. Set only if the question changes or rules out `query`.
  std::optional<Query> unposed;
  /// The verdict and its reason are always set, and the tree is set when there is a `query`.
  Classification classification;

  Verdict verdict() const { return classification.verdict; }
  /// The query without any question applied. Null if the rules have an error, or are unsupported whatever the
  /// question.
  const Query* as_written() const { return unposed ? &*unposed : query ? &*query : nullptr; }
};

/// Poses the entry with its comments, and classifies it. A front end calls this once each of the file's
/// `queries` has its `settings` and its `query`. Returns the diagnostics of the comments, and then the
/// verdict's unless the entry is faulty. An error in a comment makes it faulty.
std::vector<Diagnostic> pose_comments(QueryEntry& entry, std::span<const QueryEntry> queries);

/// A copy of the entry, posed and classified again with the flags overriding its comments. Its verdict may
/// become Unsupported, or cease to be, since a negated relation must be protected. Throws a Fault if an item
/// cannot be applied, with a span if the item is from a comment.
QueryEntry posed(const QueryEntry& entry, const Question& flags, std::span<const QueryEntry> queries);

/// The flags without the items that name no relation or query known to this entry.
Question applicable_part(const Question& flags, const QueryEntry& entry, std::span<const QueryEntry> queries);

/// The diagnostic that gives the verdict, such as "Q is NP-hard. ...". It stands on the head, and has the
/// stuck atoms as related places.
Diagnostic verdict_diagnostic(const QueryEntry& entry);

}  // namespace delprop
