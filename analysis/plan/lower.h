// Lowers a flattened plan to a union of conjunctive queries, which the classifier and the solver take.
#pragma once

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// Makes a rule for each join, over one relation for each table. An expression that reads one table becomes a
/// column that its database computes. Throws Unsupported.
Query lower(FlatQuery flat, const Dialect& dialect, Span span);

}  // namespace delprop::plan
