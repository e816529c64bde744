// The solver for hard queries. It treats any query as partial set cover: tuples are the sets, and answers the
// elements.
//
// In each function here, the instance must have no dangling rows, and `answers` > 0 is the weight of its
// answers. At a limit or a stop request a function returns the best result so far; with none yet, it throws
// Fault or Stopped. `start` is an earlier result for the same goal, from whose solution and bounds the search
// continues.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/control.h"
#include "base/count.h"
#include "solver/core/request.h"
#include "solver/join/instance.h"

namespace delprop {

struct CoverSolution {
  std::vector<TupleId> tuples;
  Cost cost = 0;
  Count removed;         ///< The weight of the answers that go, counted exactly.
  Cost lower_bound = 0;  ///< Proven: nothing cheaper removes k answers. For a budget, k is `removed`.
  Count removed_bound;   ///< For a budget only. Proven: nothing within it removes more.
  std::string method;    ///< The technique that found the solution.
  Limit limit = Limit::None;
  /// Gives a proven upper bound on the answers that can be removed for a cost. The function may be empty.
  std::function<Count(Cost)> most_removed;
};

/// A cost, the most answers that a solution found removes for it, and the most that any could.
struct BandPoint {
  Cost cost = 0;
  Count removed;
  Count removed_bound;
};

struct CoverCurve {
  /// The points rise in cost from 0, and end with all that can be removed. There is a point wherever
  /// `removed` or `removed_bound` rises, so both hold up to the next point.
  std::vector<BandPoint> points;
  /// The tuples of a solution that achieves the point with this index.
  std::function<std::vector<TupleId>(std::size_t point)> tuples_at;
  Limit limit = Limit::None;
};

/// Finds the cheapest deletions that remove at least `k` answers. `k` must be above 0, and at most the
/// answers that deleting every unprotected tuple removes.
CoverSolution cover_answers(const Instance& instance, const Count& answers, const Count& k,
                            const SearchOptions& options, const Control& control,
                            const CoverSolution* start = nullptr);
/// Finds the deletions that remove the most answers within the budget, and among those the cheapest.
CoverSolution cover_within_budget(const Instance& instance, const Count& answers, Cost budget,
                                  const SearchOptions& options, const Control& control,
                                  const CoverSolution* start = nullptr);
/// Finds, for every cost, a solution and an upper bound on the answers removed.
CoverCurve cover_curve(const Instance& instance, const Count& answers, const SearchOptions& options,
                       const Control& control);

}  // namespace delprop
