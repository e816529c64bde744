// What a SELECT's clauses say of how it is measured, before any name is looked up.
#pragma once

#include "analysis/sql/statement.h"

namespace delprop::sql {

/// Throws Obstacle for a clause under which deleting rows could add answers, or that writes.
void check_clauses(const Node& select, const Statement& statement, bool is_outermost);

/// The COUNT or SUM that is the measure; null if the select list has no aggregate. Throws Obstacle.
const Node* measuring_aggregate(const Node& select, const Statement& statement, const Schema& schema,
                                bool is_outermost);

}  // namespace delprop::sql
