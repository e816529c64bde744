// Classifies a query with what the loaded data shows: its costs, the declared keys that it breaks, and the
// functional dependencies that hold in it.
#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "data/load/database.h"
#include "solver/join/counting.h"

namespace delprop {

/// Drops the declared keys that the data breaks, with a notice for each, and then minimises the query.
Query minimised_with_data(Query query, const Database& database, std::vector<Notice>& notices);

/// Classifies a query from minimised_with_data, using the costs and dependencies of the data. `counts`
/// belongs to the instance's first body. Adds a notice for each undeclared dependency that the verdict rests
/// on.
Classification classify_with_data(const Query& query, const Database& database, const Instance& instance,
                                  const MatchCounts& counts, std::vector<Notice>& notices);

}  // namespace delprop
