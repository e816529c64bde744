// Carries out a worker's orders, and turns their results into the JSON of the replies.
#pragma once

#include <string>

#include "daemon/worker/order.h"
#include "engine/session.h"

namespace delprop::worker {

class Runner {
 public:
  /// Returns the JSON of the reply, and throws what Session throws. Stopping `search` ends only the search,
  /// with its best result so far. Stopping `control` cancels the rest of the job.
  std::string run(const Order& order, const Control& control, const Control& search);

 private:
  /// The last solution or curve that was sent. It is kept because an export must match what the user saw, and
  /// a search that a limit ended may not find the same result again.
  template <typename Result>
  struct CachedResult {
    std::string id;
    Request request;
    Result result;
    Session session;  ///< The session at that time, since a later curve may read the data again.
  };

  /// Leaves the order's result in `cached`: the one already there if it still answers the order, or else what
  /// `job` returns. `limit` is the limit that ended the search for the cached result.
  template <typename Result, typename Job>
  void reuse_or_compute(CachedResult<Result>& cached, Limit limit, const Order& order, Job job);
  std::string solve(const Order& order, const Control& control);
  std::string row(std::size_t index, const Control& control) const;
  std::string curve(const Order& order) const;

  Session session_;
  CachedResult<SolveResult> solution_;
  CachedResult<CurveResult> curve_;
};

}  // namespace delprop::worker
