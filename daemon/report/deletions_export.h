// A solution as something to act on: a sheet of the rows to delete, or a script that deletes them.
#pragma once

#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// One line for each deleted tuple. No cell can start a formula in a spreadsheet.
std::string deletions_csv(const Query& query, const Database& database,
                          const std::vector<RelationDeletions>& deletions);

struct SqlScript {
  std::string text;
  std::vector<Notice> notices;
};

/// One transaction, for SQLite and PostgreSQL alike. Reads the sources again; throws Fault or Stopped.
SqlScript deletions_sql(const Database& database, const std::vector<RelationDeletions>& deletions,
                        const Control& control);

}  // namespace delprop
