// Inclusion and exclusion over `!=` filters. `x != y` ties atoms together that could otherwise be counted by
// message passing. Its matches are all matches, less those in which x = y, and neither term has a filter.
#pragma once

#include <vector>

#include "solver/join/body.h"

namespace delprop {

struct SignedBody {
  Body body;  ///< It has no filters, and its atoms are selections of the original ones, in the same order.
  bool negative = false;
};

/// Whether the body has filters, all of them `!=`, and few enough to expand.
bool has_only_inequalities(const Body& body);

/// Bodies whose matches, with their signs, add up to those of the given one. The first has no filter applied.
std::vector<SignedBody> expand_inequalities(const Body& body);

}  // namespace delprop
