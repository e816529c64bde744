// Reductions in which each edge of a bipartite graph has answers of its own.
//
// With one match for an edge, the tuple of either end removes it: partial vertex cover. With one match for
// each end and the same head, it takes both: minimum k-union, which is hard by clique.
#pragma once

#include <optional>

#include "analysis/hardness/reduction.h"
#include "analysis/hardness/special_case.h"

namespace delprop {

std::optional<Reduction> find_bipartite_reduction(const SpecialCase& special, WorkBudget& budget);

}  // namespace delprop
