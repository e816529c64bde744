// A bound without listing. An answer weighs the product of its sets' factors, and the factors are scaled, one
// relation after another, until no set's load is above a cap times its cost. The best cap is searched for.
#pragma once

#include "solver/cover/network/network.h"

namespace delprop::cover {

/// Starts from the cap `price`, in answers for each unit of cost, and tries `caps` of them with `sweeps`
/// rounds of scaling each. Returns the best cap.
double prove_by_factors(const Network& network, Lane& lane, double price, int caps, int sweeps);

}  // namespace delprop::cover
