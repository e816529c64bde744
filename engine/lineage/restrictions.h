// Semi-join reduction: the database drops the rows that cannot be in a match before delprop reads them.
#pragma once

#include <string>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop {

/// For each relation of a SQL query, a condition that its database can test and that every row in a match
/// meets: the table's own filters, and that the row joins. The condition is "" for a relation that has none.
std::vector<std::string> restrictions(const Query& query, const Dialect& dialect);

}  // namespace delprop
