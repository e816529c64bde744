// What the loaded data says about the query: costs, keys that hold, and keys that do not.
#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "data/load/database.h"
#include "solver/join/counting.h"

namespace delprop {

/// The query to bind: without the keys that the data breaks, each of which gets a notice, and then minimal.
Query minimised_with_data(Query query, const Database& database, std::vector<Notice>& notices);

/// Classifies that query again with what is true of the data. `counts` is that of the instance's first body.
/// Adds a notice for each dependency found that the verdict rests on.
Classification classify_with_data(const Query& query, const Database& database, const Instance& instance,
                                  const MatchCounts& counts, std::vector<Notice>& notices);

}  // namespace delprop
