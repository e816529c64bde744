// ON DELETE CASCADE as part of a query. A row that goes with its parent adds to an answer only while that
// parent is there, so the parent is joined in.
#pragma once

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// Whether the query reads the child of some cascade without joining it to its parent.
bool misses_cascade(const FlatQuery& query, const std::vector<Cascade>& cascades);

/// Joins each scan to its parents by the schema's `cascades`, unless the query does so itself. The answers on
/// the present data stay the same.
void join_cascading_parents(FlatQuery& query, const Schema& schema);

}  // namespace delprop::plan
