// The solver compares texts by their bytes and numbers by their values. These functions have the database
// turn its values into ones for which that gives the database's own answer, whatever their types and
// collations.
#pragma once

#include <span>

#include "analysis/sql/value.h"

namespace delprop::sql {

/// The comparison, with both sides prepared; Opaque if they cannot be.
Value comparison(Value left, Comparator comparator, Value right, Dialect dialect, Span span);

/// Prepares the values that stand in one column of a DISTINCT, a GROUP BY or the sides of a UNION.
void make_distinguishable(std::span<Value> values, Dialect dialect);

/// Prepares an operand of arithmetic or a sum.
Value as_number(Value value, Dialect dialect);

}  // namespace delprop::sql
