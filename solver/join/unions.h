// The answers of a union without listing them: those of each rule, less those that rules share.
#pragma once

#include <vector>

#include "base/control.h"
#include "base/count.h"
#include "solver/join/body.h"

namespace delprop {

/// The distinct answers of full bodies.
Count count_union(const std::vector<Body>& bodies, const Control& control);

}  // namespace delprop
