#pragma once

#include "analysis/model/schema.h"

namespace delprop::sql {

/// Adds to each deletable relation the columns by which a deleted row is shown and found again: the table's
/// key or else its first column, its first text column, and the columns that the computed ones read.
void add_identifying_columns(Query& query, const Schema& schema);

}  // namespace delprop::sql
