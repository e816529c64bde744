#pragma once

#include <optional>

#include "analysis/model/query.h"

namespace delprop {

/// Returns the pivot of a SQL query, if it has one.
///
/// A pivot is a table such that each answer rests on exactly one of its rows, and some best solution deletes
/// from it alone. Either it is the only deletable table, or the keys lead from every other deletable row to
/// one of its rows, as from an order to its customer. What deleting one of its rows removes, the row's gain,
/// is then the same whichever other rows are deleted.
std::optional<RelationId> find_pivot(const Query& query);

}  // namespace delprop
