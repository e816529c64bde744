// Independent join paths (Makhija and Gatterbauer, arXiv:2212.08898). Such a gadget has two end tuples, and
// deleting either or both lowers the least cost of destroying all its matches by exactly 1. With a copy on
// each edge of a graph, and the ends as its vertices, removing every answer is vertex cover.
#pragma once

#include <cstddef>
#include <optional>

#include "analysis/hardness/gadget.h"

namespace delprop {

/// The reduction from vertex cover, if the gadget is an independent join path between the tuples at `left`
/// and `right`. Those must be two different tuples of one relation. The gadget's roles are assigned here, but
/// its `undeletable` must be set.
std::optional<Reduction> check_join_path(const SpecialCase& special, const Gadget& gadget, int left,
                                         int right, WorkBudget& budget);

}  // namespace delprop
