#pragma once

#include <vector>

#include "analysis/plan/expr.h"

namespace delprop::plan {

/// Conditions that all hold exactly when this one does, cut so that joins and the filters of single tables
/// stand alone. What every side of an OR says is taken out of it, and what it implies of one table is added.
std::vector<Expr> conjuncts(Expr condition);

/// `x BETWEEN a AND b` as `x >= a AND x <= b`.
Expr as_two_comparisons(const Expr& between);

/// Whether the condition equates an expression over one table with an expression over another.
bool is_equijoin(const Expr& condition);

/// Whether it is `column = literal`, either way round, and holds for exactly one value as delprop reads the
/// column.
bool fixes_column(const Expr& condition);

}  // namespace delprop::plan
