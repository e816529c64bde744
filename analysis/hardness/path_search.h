// Candidates for an independent join path: copies of the body in a chain, each glued to the next by one
// tuple.
#pragma once

#include <optional>

#include "analysis/hardness/reduction.h"
#include "analysis/hardness/special_case.h"

namespace delprop {

/// Three copies, glued by two atoms of a triad, with the third for the ends.
std::optional<Reduction> find_triad_path(const SpecialCase& special, WorkBudget& budget);

/// Every chain of up to five copies, shortest first, and the shorter ones also with more values merged.
std::optional<Reduction> search_join_paths(const SpecialCase& special, WorkBudget& budget);

}  // namespace delprop
