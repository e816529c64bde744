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
