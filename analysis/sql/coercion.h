// A database converts values where two columns meet. Unfolding a query parts those columns, so these
// functions write the conversions out.
#pragma once

#include "analysis/plan/expr.h"

namespace delprop::sql {

/// Converts a value to the type that it has in common with `other`, where that changes results.
void widen(plan::Expr& value, const plan::Typing& other, const Dialect& dialect);

/// Gives a side of a UNION the type and the collation that the whole column has, where those change results.
void unify(plan::Expr& side, const plan::Typing& other, bool is_first, const Dialect& dialect);

/// Writes out the collation of a comparison in SQLite, if it could change when a column of a subquery is
/// replaced by its definition. Throws plan::Unsupported if the outcome would be arbitrary.
void pin_collation(plan::Expr& left, const plan::Expr& right, const Dialect& dialect);

}  // namespace delprop::sql
