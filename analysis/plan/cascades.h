// Models ON DELETE CASCADE inside a query. A child row is deleted with its parent, so it contributes to an
// answer only while the parent exists. Joining the child to its parent says exactly that.
#pragma once

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// Whether the query reads the child of some cascade without joining it to its parent.
bool misses_cascade(const FlatQuery& query, const std::vector<Cascade>& cascades);

/// Joins each scan to its parents by the schema's `cascades`, unless the query does so itself. The answers on
/// the present data stay the same.
void join_cascading_parents(FlatQuery& query, const Schema& schema);

}  // namespace delprop::plan
