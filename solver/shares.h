#pragma once

#include <vector>

#include "base/control.h"
#include "base/counts.h"
#include "solver/prepare/problem.h"

namespace delprop {

/// What each of the tuples removes if it alone is deleted; empty if too many matches would have to be listed.
Counts count_shares(const Problem& problem, const std::vector<TupleId>& tuples, const Control& control);

}  // namespace delprop
