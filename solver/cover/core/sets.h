// The terms of the search. A set is a tuple that may be deleted, and a survivor is an answer that is left.
// Survivors are doubles: exact below 2^53, and beyond that off by a small factor, so zero is always exact.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include "base/types.h"

namespace delprop::cover {

using SetId = std::uint32_t;
inline constexpr SetId kNoSet = std::numeric_limits<SetId>::max();
using Selection = std::vector<SetId>;

/// Doubles hold every whole number up to here. All costs together stay below it.
inline constexpr Cost kExactLimit = Cost{1} << 53;

/// Sets are numbered one block after another; a block is a relation.
struct Sets {
  std::vector<Cost> costs;
  std::vector<SetId> block_starts{0};

  SetId size() const { return static_cast<SetId>(costs.size()); }
  Cost cost_of(const Selection& selection) const {
    Cost cost = 0;
    for (const SetId set : selection) cost += costs[set];
    return cost;
  }
  std::size_t blocks() const { return block_starts.size() - 1; }
  std::size_t block_of(SetId set) const {
    return std::ranges::upper_bound(block_starts, set) - block_starts.begin() - 1;
  }
};

struct Candidate {
  Selection sets;
  Cost cost = 0;
  double survivors = 0;
  std::string_view method;
};

/// What would count as progress: a selection within `budget` that leaves at most `spare` survivors. One of
/// the two is the user's, and the other is just past the best solution so far.
struct Cutoff {
  bool by_budget = false;
  Cost budget = kExactLimit;
  double spare = std::numeric_limits<double>::max();
  double relative_error = 0;  ///< How far a number of survivors may be off.
  double slack = 0;           ///< The most that weights, rounded up, add to one. `spare` allows for both.

  bool is_met_by(Cost cost, double survivors) const { return cost <= budget && survivors <= spare; }
  /// The worst value, of what is being minimised, that would be progress.
  double limit() const { return by_budget ? spare : static_cast<double>(budget); }
  /// The least value that would be no progress.
  double beyond_limit() const { return std::max(limit() + 1, std::nextafter(limit(), HUGE_VAL)); }
  bool is_exact() const { return relative_error == 0; }
  /// A selection with at most this many survivors meets the cutoff, whatever the errors of rounding.
  double sure() const { return std::max(0.0, spare * (1 - 4 * relative_error) - slack); }
  void tighten(const Candidate& found) {
    if (by_budget) {
      spare = std::min(spare, found.survivors - std::max(1.0, 64 * relative_error * found.survivors));
    } else {
      budget = std::min(budget, found.cost - 1);
    }
  }
};

/// Nested solutions: every prefix of an order of sets.
struct Chain {
  static constexpr double kUncounted = -1;

  Selection order;
  std::vector<double> survivors;  ///< After each set, or kUncounted.
};

}  // namespace delprop::cover
