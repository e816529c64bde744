// Independent join paths (Makhija and Gatterbauer): gadgets with two end tuples, such that deleting either or
// both lowers the least cost of ending every match alike. On each edge of a graph, they encode vertex cover.
#pragma once

#include <cstddef>
#include <optional>

#include "analysis/hardness/gadget.h"

namespace delprop {

/// The reduction, if the gadget is such a path between these two of its tuples. Only its `kept` need be set.
std::optional<Reduction> check_join_path(const SpecialCase& special, const Gadget& gadget, int left,
                                         int right, WorkBudget& budget);

}  // namespace delprop
