// Turns a SELECT's syntax tree into a Plan. Views and WITH queries are planned anew at each use.
#pragma once

#include <vector>

#include "analysis/plan/plan.h"
#include "analysis/plan/written.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

/// Thrown when these tables have not been looked up yet. The caller adds them to the schema and plans again.
struct WantedTables {
  std::vector<TableName> names;
};

struct PlannedSelect {
  plan::Plan plan;
  plan::WrittenSelect written;
};

/// Plans a SELECT, without its outermost ORDER BY and LIMIT. `views` are the CREATE VIEW statements above it
/// in the file. Throws InvalidSql, plan::Unsupported or WantedTables.
PlannedSelect plan_select(const Statement& statement, const Schema& schema,
                          const std::vector<const Statement*>& views);

}  // namespace delprop::sql
