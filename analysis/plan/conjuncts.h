// Splits a condition into its conjuncts, and recognises the conjuncts that lowering treats specially.
#pragma once

#include <vector>

#include "analysis/plan/expr.h"

namespace delprop::plan {

/// Splits a condition into parts whose AND is equivalent to it, so that each join and each filter of one
/// table is a part of its own. From an OR it factors out what all the sides share, and adds the filters that
/// the OR implies for single tables.
std::vector<Expr> conjuncts(Expr condition);

/// Rewrites `x BETWEEN a AND b` as `x >= a AND x <= b`.
Expr as_two_comparisons(const Expr& between);

/// Whether the condition equates an expression over one table with an expression over another.
bool is_equijoin(const Expr& condition);

/// Whether the condition is `column = literal`, either way round, and holds for exactly one value as delprop
/// reads the column.
bool fixes_column(const Expr& condition);

}  // namespace delprop::plan
