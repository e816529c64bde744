// A query with its spans set beside it, so that it is recognised again after edits around it.
#pragma once

#include <map>
#include <optional>

#include "analysis/model/query.h"

namespace delprop {

using MovedSpans = std::map<Span, Span>;

/// Where each span of `before` is in `after`, if the two differ in nothing else. Inline facts must also be
/// on the same lines, since deletions name those.
std::optional<MovedSpans> moved_spans(Query before, Query after);

}  // namespace delprop
