// Removes all matches of a join by a minimum cut, where the atoms can be put in a line. Each tuple of a
// deletable atom is an edge, from the values it shares with the atoms before it in the line to the values it
// shares with those after it. Unbounded edges bridge the atoms in between. Paths from source to sink are then
// exactly the matches, so a minimum cut is a cheapest way to end them all.
#pragma once

#include <vector>

#include "base/control.h"
#include "solver/exact/leaf_items.h"
#include "solver/exact/node_data.h"
#include "solver/join/instance.h"

namespace delprop {

/// For each context, the cheapest tuples without which it has no match. No row may dangle.
Bundles minimum_cuts(const NodeData& data, const std::vector<LinePlace>& line, const Instance& instance,
                     const Control& control);

}  // namespace delprop
