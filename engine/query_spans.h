// Compares two queries apart from their spans, so that a query is recognised again after edits around it.
#pragma once

#include <map>
#include <optional>

#include "analysis/model/query.h"

namespace delprop {

using MovedSpans = std::map<Span, Span>;

/// Maps each span of `before` that has moved to its place in `after`. Returns nothing if the two queries
/// differ in more than their spans, or if inline facts are on other lines, since deletions name those.
std::optional<MovedSpans> moved_spans(Query before, Query after);

}  // namespace delprop
