// What a relation's declaration says about its data.
#pragma once

#include <cstdint>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// The relation's keys, each as column numbers: the declared ones, and the row id if there is one.
std::vector<std::vector<std::uint32_t>> keys_of(const Relation& relation);
/// The functional dependencies between the rule's variables that follow from the keys of its relations.
std::vector<Dependency> declared_dependencies(const Query& query, const Rule& rule);
/// Whether the question or an `.input` names a column of costs for the relation.
bool has_costs(const Relation& relation);

}  // namespace delprop
