// Pinning gives some variables one value each, which leaves a special case of the query for a hardness proof
// to use. A variable is pinned if a filter allows it no endless supply of values, or if the weight reads it,
// so that all matches weigh the same. The values are found by backtracking over a few candidates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// For each variable, the value that it is pinned to, if any.
using Pins = std::vector<std::optional<std::string>>;

/// Finds pins that pass the rule's conditions and give it a positive weight; returns nothing if it fails. An
/// SQL atom tests a condition by a constant in a computed column. That constant becomes a new variable of
/// `rule`, pinned to it.
std::optional<Pins> pin_variables(const Query& query, Rule& rule);

}  // namespace delprop
