#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/datalog/program/resolve.h"

namespace delprop {

struct QueryOutcome {
  QueryEntry entry;
  std::vector<Diagnostic> diagnostics;  ///< The errors in the query's rules.
  std::string cause;                    ///< The construct that makes the query unsupported, if one does.
  std::optional<Span> unsupported;      ///< Where that construct stands, or the atom of the view that has it.
};

/// Builds the entry of a resolved query from its rules alone, without applying its comments or classifying
/// it.
QueryOutcome outcome_of(const Definition& definition, Resolution resolution);

/// Applies the entry's `delprop:` comments and classifies it. Returns the diagnostics on the comments and,
/// unless the entry is faulty, its verdict. Comments may name other queries, so all of `queries` must have
/// been through outcome_of.
std::vector<Diagnostic> classify_and_report(const Definition& definition, QueryEntry& entry,
                                            std::span<const QueryEntry> queries,
                                            std::optional<Span> unsupported);

}  // namespace delprop
