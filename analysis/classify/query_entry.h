#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "analysis/model/query.h"
#include "analysis/model/question.h"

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
  bool allows_np_hard = false;  ///< A comment exempts it from `--deny np-hard`.
  Question question;            ///< What its `delprop:` comments ask; `query` is posed with it.
  std::optional<Query> query;   ///< Empty exactly when the verdict is Unsupported.
  /// Always has the verdict and its reason; has a tree when there is a `query`.
  Classification classification;

  Verdict verdict() const { return classification.verdict; }
};

}  // namespace delprop
