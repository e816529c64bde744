// Generates candidates for an independent join path, which join_path.h checks. A candidate is a chain of
// copies of the body, in which each copy shares one tuple with the next.
#pragma once

#include <optional>

#include "analysis/hardness/reduction.h"
#include "analysis/hardness/special_case.h"

namespace delprop {

/// Looks for the path that a triad gives: three copies of the body, joined by the tuples of two of the
/// triad's atoms. The third atom gives the ends.
std::optional<Reduction> find_triad_path(const SpecialCase& special, WorkBudget& budget);

/// Searches the chains of up to five copies, roughly from the shortest up. The shorter ones are also tried
/// with one or two pairs of values merged.
std::optional<Reduction> search_join_paths(const SpecialCase& special, WorkBudget& budget);

}  // namespace delprop
