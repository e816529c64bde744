#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/datalog/program/resolve.h"

namespace delprop {

struct QueryOutcome {
  QueryEntry entry;
  std::vector<Diagnostic> diagnostics;  ///< Its errors.
  std::string cause;                    ///< If unsupported, the unsupported part.
  std::optional<Span> unsupported;
};

/// What the rules alone say. The entry is not yet posed or classified.
QueryOutcome outcome_of(const Definition& definition, Resolution resolution);

/// Once all the file's queries are judged: poses and classifies one, and words the outcome.
std::vector<Diagnostic> pose_and_word(const Definition& definition, QueryEntry& entry,
                                      std::span<const QueryEntry> queries, std::optional<Span> unsupported);

}  // namespace delprop
