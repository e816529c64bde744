// `x != y` ties atoms together that would otherwise be counted by messages. Inclusion and exclusion unties
// them: all matches, less those in which x = y.
#pragma once

#include <vector>

#include "solver/join/body.h"

namespace delprop {

struct SignedBody {
  Body body;  ///< Without filters; its atoms are selections of the original ones, in the same order.
  bool negative = false;
};

/// Whether the body has filters, all of them `!=`, and few enough to expand.
bool has_only_inequalities(const Body& body);

/// Bodies whose matches, with their signs, add up to those of the given one. The first has no filter applied.
std::vector<SignedBody> expand_inequalities(const Body& body);

}  // namespace delprop
