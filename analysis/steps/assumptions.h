// What a relation's declaration says about its data.
#pragma once

#include <cstdint>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// The declared keys and the row id, as column numbers.
std::vector<std::vector<std::uint32_t>> keys_of(const Relation& relation);
/// What those keys say of the variables of a rule.
std::vector<Dependency> declared_dependencies(const Query& query, const Rule& rule);
/// Whether a column holds its tuples' costs.
bool has_costs(const Relation& relation);

}  // namespace delprop
