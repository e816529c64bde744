#pragma once

#include <vector>

#include "base/control.h"
#include "base/counts.h"
#include "solver/prepare/bound_query.h"

namespace delprop {

/// The share of each of the tuples: what it removes if it alone is deleted. Empty if too many matches would
/// have to be listed. `is_late` says that a limit has already ended the search, so that fewer may be listed.
Counts count_shares(const BoundQuery& input, const std::vector<TupleId>& tuples, bool is_late,
                    const Control& control);

}  // namespace delprop
