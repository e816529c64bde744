#pragma once

#include <string>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop {

/// For each relation of a SQL query, a condition that its database can test and that every row in a match
/// meets: the table's own filters, and that the row joins. It is empty where there is none.
std::vector<std::string> restrictions(const Query& query, const Dialect& dialect);

}  // namespace delprop
