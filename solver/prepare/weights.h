// Turns the term of a sum into weights on rows. The term is expanded into a sum of products of factors, each
// fixed by the row of one atom. Counting multiplies the rows' weights, so no match is listed. Only a factor
// that no single row fixes gets an atom of its own.
#pragma once

#include <vector>

#include "solver/prepare/binding.h"

namespace delprop {

/// A body whose weights are in units of 10^-decimals.
struct WeightedBody {
  Body body;
  int decimals = 0;
};

/// Turns the rule's weight into weights on rows, in one body or in several that add up. Rows that add nothing
/// are left out. Throws Fault at a row that makes a term negative, or no number.
std::vector<WeightedBody> weigh(Binding& binding);

/// Multiplies the weight of every match by 10^places. The body must have weights, unless `places` is 0.
void add_decimals(Body& body, int places);

}  // namespace delprop
