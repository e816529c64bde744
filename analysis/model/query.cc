#include "analysis/model/query.h"

namespace delprop {

bool has_row_id(const Relation& relation) {
  return !relation.columns.empty() && relation.columns.back().kind == ColumnKind::RowId;
}

// Query and SideQuery hold each other, so neither can be compared until both types are complete.
bool operator==(const Query&, const Query&) = default;
bool operator==(const SideQuery&, const SideQuery&) = default;

}  // namespace delprop
