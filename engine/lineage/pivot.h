#pragma once

#include <optional>

#include "analysis/model/query.h"

namespace delprop {

/// A pivot is a table such that each answer rests on exactly one of its rows, and some best solution deletes
/// from it alone. It is the only deletable table, or else one whose row the keys fix from every other
/// deletable row, as an order fixes its customer. What one of its rows removes, its gain, is then the same
/// whichever others go.
std::optional<RelationId> find_pivot(const Query& query);

}  // namespace delprop
