// From a SELECT's syntax to its Plan.
#pragma once

#include <vector>

#include "analysis/plan/plan.h"
#include "analysis/plan/written.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

/// Thrown when the schema has no answer for these names yet.
struct WantedTables {
  std::vector<TableName> names;
};

struct PlannedSelect {
  plan::Plan plan;
  plan::WrittenSelect written;
};

/// `views` are the CREATE VIEW statements above it in the file. The ORDER BY and the LIMIT of the outermost
/// SELECT are left out. Throws InvalidSql, plan::Unsupported or WantedTables.
PlannedSelect plan_select(const Statement& statement, const Schema& schema,
                          const std::vector<const Statement*>& views);

}  // namespace delprop::sql
