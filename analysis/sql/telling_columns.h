#pragma once

#include "analysis/model/schema.h"

namespace delprop::sql {

/// Has the query read, of each table that may lose rows, the columns by which a deleted row is shown and
/// found again: its key or first column, its first text, and all that its computed columns rest on.
void add_telling_columns(Query& query, const Schema& schema);

}  // namespace delprop::sql
