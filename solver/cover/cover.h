// Any query as partial set cover: tuples are the sets, and answers the elements.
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
  Count removed;         ///< This is counted exactly.
  Cost lower_bound = 0;  ///< Proven: nothing cheaper removes k answers. For a budget, k is `removed`.
  Count removed_bound;   ///< For a budget only. Proven: nothing within it removes more.
  std::string method;    ///< What found the solution.
  Limit limit = Limit::None;
  /// What the search proved in passing: no more answers than this go for a given cost. May be empty.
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

/// In all three, the instance has no dangling rows and `answers` > 0 is the weight of its answers. At a limit
/// or a stop request they give the best so far; with nothing yet, they throw Fault or Stopped.

/// `start` is an earlier result for the same goal, from whose solution and bounds the search goes on.
///
/// Needs 0 < k <= the answers that deleting every unprotected tuple removes.
CoverSolution cover_answers(const Instance& instance, const Count& answers, const Count& k,
                            const SearchOptions& options, const Control& control,
                            const CoverSolution* start = nullptr);
CoverSolution cover_within_budget(const Instance& instance, const Count& answers, Cost budget,
                                  const SearchOptions& options, const Control& control,
                                  const CoverSolution* start = nullptr);
CoverCurve cover_curve(const Instance& instance, const Count& answers, const SearchOptions& options,
                       const Control& control);

}  // namespace delprop
