#pragma once

#include <optional>

#include "analysis/model/query.h"

namespace delprop {

/// A relation such that each answer rests on exactly one of its rows, and some best solution deletes from it
/// alone, at unit costs: the only deletable one, or one whose row the keys fix from each other deletable row,
/// as an order fixes its customer. Its rows with the largest gains are then an optimum.
std::optional<RelationId> find_pivot(const Query& query);

}  // namespace delprop
