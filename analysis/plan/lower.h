// From a flattened plan to the paper's kind of query, which gets the verdict.
#pragma once

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// Makes a rule for each join, over one relation for each table. An expression that reads one table becomes a
/// column that its database computes. Throws Unsupported.
Query lower(FlatQuery flat, const Dialect& dialect, Span span);

}  // namespace delprop::plan
