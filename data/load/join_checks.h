#pragma once

#include <vector>

#include "data/load/database.h"

namespace delprop::data {

/// Warns where a Datalog rule compares values otherwise than their source would: empty cells that join, and
/// a table's collations and affinities. Each warning has an example from the data.
std::vector<Notice> check_joins(const Query& query, const Rule& rule, const Database& database);

}  // namespace delprop::data
