#pragma once

#include "analysis/sql/unfold.h"

namespace delprop::sql {

/// A rule for each block, over one relation for each table. Throws Obstacle.
Query lower(const Unfolded& unfolded, Dialect dialect, Span span);

}  // namespace delprop::sql
