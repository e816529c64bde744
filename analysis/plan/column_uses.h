// How a query uses each stored column. That decides whether a column of a text file is read as its values or
// as it is written.
#pragma once

#include "analysis/model/column_use.h"
#include "analysis/model/query.h"

namespace delprop::plan {

/// The stored columns that a SQL query, its side queries and its costs use. Columns that are compared with
/// each other form one group, and share one ColumnUse.
std::vector<ComparedColumns> column_uses(const Query& query);

}  // namespace delprop::plan
