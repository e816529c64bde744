// The search on a projection whose derivations are not listed. One worker scales the flow bound; the other
// turns the bound's LP values into orders of the sets.
#pragma once

#include "solver/cover/elimination/elimination.h"
#include "solver/cover/search/stream.h"

namespace delprop::cover {

/// The first solutions and bound, from spreading each answer evenly over its derivations.
Streamed sketch_elimination(const Elimination& elimination, const Instance& instance,
                            const Catalogue& catalogue, Worker& worker);

/// Improves on the sketch, and says whether the search should go on.
bool search_elimination(const Elimination& elimination, const Instance& instance, const Catalogue& catalogue,
                        const Streamed& sketch, int rounds, Incumbent& incumbent);

}  // namespace delprop::cover
