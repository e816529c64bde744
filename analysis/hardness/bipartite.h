// Reductions from problems on a bipartite graph, in which each edge has answers of its own.
//
// If the gadget is one match, deleting the tuple of either vertex removes the edge's answers: that is partial
// vertex cover. If it is one match for each vertex, both with the same head, it takes both deletions: that is
// minimum k-union, which is hard by a reduction from clique.
#pragma once

#include <optional>

#include "analysis/hardness/reduction.h"
#include "analysis/hardness/special_case.h"

namespace delprop {

std::optional<Reduction> find_bipartite_reduction(const SpecialCase& special, WorkBudget& budget);

}  // namespace delprop
