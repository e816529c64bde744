#pragma once

#include "analysis/sql/statement.h"

namespace delprop::sql {

/// Throws plan::Unsupported if the SELECT has a clause that writes, or that no operator of a plan stands for.
void check_clauses(const Node& select, const Statement& statement, bool is_outermost);

}  // namespace delprop::sql
