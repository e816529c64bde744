// Checks a saved result by counting the join again; none of the optimising code takes part.
#pragma once

#include <string>
#include <vector>

#include "base/control.h"
#include "base/count.h"
#include "base/types.h"

namespace delprop {

struct Problem;

/// A deletion as a saved result names it.
struct NamedTuple {
  std::string relation;
  std::vector<std::string> values;
  std::vector<std::size_t> nulls;  ///< The places that hold a null, not the text NULL.
};

struct Recount {
  Count removed;
  Cost cost = 0;
  std::vector<std::size_t> absent;     ///< Indices of deletions that name no tuple of the data.
  std::vector<std::size_t> forbidden;  ///< Indices of deletions of protected tuples.
};

Recount recount_deletions(const Problem& problem, const std::vector<NamedTuple>& deletions,
                          const Control& control);

}  // namespace delprop
