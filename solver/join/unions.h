// Counts the answers of a union by inclusion and exclusion: those of each rule, less those that rules share.
// Where the rules are many or their answers few, the answers are listed instead.
#pragma once

#include <vector>

#include "base/control.h"
#include "base/count.h"
#include "solver/join/body.h"

namespace delprop {

/// The number of distinct answers of the bodies, each of which must be full.
Count count_union(const std::vector<Body>& bodies, const Control& control);

}  // namespace delprop
