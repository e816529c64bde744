// The search on a projection whose derivations are not listed. One lane scales the flow bound; the other
// turns the bound's degrees into orders of the sets.
#pragma once

#include "solver/cover/elimination/elimination.h"
#include "solver/cover/search/stream.h"

namespace delprop::cover {

/// The first solutions and bound, from spreading each answer evenly over its derivations.
Streamed sketch_funnel(const Funnel& funnel, const Instance& instance, const Catalogue& catalogue,
                       Lane& lane);

/// Improves on the sketch, and says whether the search should go on.
bool search_funnel(const Funnel& funnel, const Instance& instance, const Catalogue& catalogue,
                   const Streamed& sketch, int rounds, Ledger& ledger);

}  // namespace delprop::cover
