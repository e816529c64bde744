// Checks whether a proof of hardness for a lowered query also holds for the SQL that it came from.
//
// A reduction builds a database. It gives the joined columns values of its own choice, and assumes that each
// row can pass its table's filter and add to the sum. SQL may forbid that: a filter can fix a key, two
// computed columns can depend on each other, or no row at all may pass. The check collects the constraints on
// each stored column, and then tests them together. It is conservative: when in doubt it reports an obstacle.
#pragma once

#include <string>

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// The quoted SQL of a part of the query that a reduction may be unable to satisfy, or "" if there is none.
std::string obstacle_to_reduction(const FlatQuery& query, const Dialect& dialect);

}  // namespace delprop::plan
