// A hardness proof may give some variables one value each, which leaves a special case of the query. It does
// so where a filter allows no endless supply of values, and for the weight, so that all matches weigh alike.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// For each variable, its one value if it has one.
using Pins = std::vector<std::optional<std::string>>;

/// Values that pass the rule's conditions and give it a positive weight; empty if none were found. The
/// constant by which a SQL atom asks for a condition becomes a new variable of the rule, pinned to it.
std::optional<Pins> pin_variables(const Query& query, Rule& rule);

}  // namespace delprop
