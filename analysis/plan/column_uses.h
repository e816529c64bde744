// How a query uses each stored column. That decides whether a column of a text file is read as its values or
// as it is written.
#pragma once

#include "analysis/model/column_use.h"
#include "analysis/model/query.h"

namespace delprop::plan {

/// The uses of a query from SQL, of its side queries, and of its costs.
std::vector<ComparedColumns> column_uses(const Query& query);

}  // namespace delprop::plan
