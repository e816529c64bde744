// The vocabulary of the cover search. A set is a tuple that may be deleted, a selection is a list of sets to
// delete, and a survivor is an answer that a selection leaves. Survivors are counted by weight, in doubles:
// exact below 2^53, and beyond that off by a small factor, so zero is always exact.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

#include "base/types.h"

namespace delprop::cover {

using SetId = std::uint32_t;
inline constexpr SetId kNoSet = std::numeric_limits<SetId>::max();
using Selection = std::vector<SetId>;

/// Doubles hold every whole number up to here. All costs together stay below it.
inline constexpr Cost kExactLimit = Cost{1} << 53;

/// Two rounded counts are a tie unless they differ by this many times their relative error.
inline constexpr double kTieMargin = 64;

/// Returns the sets from 0 to `count` - 1.
inline Selection all_sets(std::size_t count) {
  Selection sets(count);
  std::iota(sets.begin(), sets.end(), 0);
  return sets;
}

/// Returns all the sets, highest score first. Ties go to the lower number.
inline Selection sets_by_score(std::span<const double> scores) {
  Selection order = all_sets(scores.size());
  std::ranges::stable_sort(order, std::ranges::greater(), [&](SetId set) { return scores[set]; });
  return order;
}

/// The cost of every set. The sets of one relation have consecutive numbers, and are called a block.
struct Sets {
  std::vector<Cost> costs;
  std::vector<SetId> block_starts{0};

  SetId size() const { return static_cast<SetId>(costs.size()); }
  Cost cost_of(const Selection& selection) const {
    Cost cost = 0;
    for (const SetId set : selection) cost += costs[set];
    return cost;
  }
  /// Returns the length of the longest prefix of `order` that costs at most `budget`.
  std::size_t longest_prefix_within(const Selection& order, Cost budget) const {
    for (std::size_t length = 0; length < order.size(); ++length) {
      budget -= costs[order[length]];
      if (budget < 0) return length;
    }
    return order.size();
  }
  std::size_t blocks() const { return block_starts.size() - 1; }
  std::size_t block_of(SetId set) const {
    return std::ranges::upper_bound(block_starts, set) - block_starts.begin() - 1;
  }
};

/// A solution, with the name of the technique that found it.
struct Candidate {
  Selection sets;
  Cost cost = 0;
  double survivors = 0;
  std::string_view method;
};

/// What would count as progress: a selection within `budget` that leaves at most `max_survivors`. One of the
/// two is the user's constraint. The other is the objective, and is just past the best solution so far.
struct Cutoff {
  bool by_budget = false;  ///< True if the survivors are minimised within a budget; false if the cost is.
  Cost budget = kExactLimit;
  double max_survivors = std::numeric_limits<double>::max();
  double relative_error = 0;  ///< The relative rounding error of a count of survivors.
  /// The most that rounding the weights up can add to a count. For a target, `max_survivors` includes this
  /// and the relative error.
  double slack = 0;

  bool is_met_by(Cost cost, double survivors) const { return cost <= budget && survivors <= max_survivors; }
  /// Picks the value that is being minimised.
  double objective_of(Cost cost, double survivors) const {
    return by_budget ? survivors : static_cast<double>(cost);
  }
  /// The highest objective that would be progress.
  double limit() const { return by_budget ? max_survivors : static_cast<double>(budget); }
  /// The lowest objective that would not be progress.
  double beyond_limit() const { return std::max(limit() + 1, std::nextafter(limit(), HUGE_VAL)); }
  bool is_exact() const { return relative_error == 0; }
  /// A selection with at most this many survivors meets the cutoff, whatever the errors of rounding.
  double safe_survivors() const { return std::max(0.0, max_survivors * (1 - 4 * relative_error) - slack); }
  /// Lowers the limit on the objective, so that only a solution better than `found` is progress.
  void tighten(const Candidate& found) {
    if (by_budget) {
      max_survivors = std::min(
          max_survivors, found.survivors - std::max(1.0, kTieMargin * relative_error * found.survivors));
    } else {
      budget = std::min(budget, found.cost - 1);
    }
  }
};

/// Nested solutions: every prefix of an order of sets.
struct Chain {
  static constexpr double kUncounted = -1;

  Selection order;
  std::vector<double> survivors;  ///< The survivors of the prefix that ends at each set, or kUncounted.
};

}  // namespace delprop::cover
