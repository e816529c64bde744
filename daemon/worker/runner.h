// Carries out orders, and words their results for the protocol.
#pragma once

#include <cstdint>
#include <string>

#include "daemon/worker/order.h"
#include "engine/session.h"

namespace delprop::worker {

class Runner {
 public:
  /// Returns the JSON of the reply, and throws what Session throws. Stopping `search` alone gives the best
  /// result so far; `control` stops the rest.
  std::string run(const Order& order, const Control& control, const Control& search);

 private:
  /// The last result of one kind. A search that a limit ended may not find the same again, and an export must
  /// match what the user saw.
  template <typename Result>
  struct Shown {
    std::string id;
    Request request;
    Result result;
    Session session;  ///< The session at that time, since a later curve may read the data again.
  };

  /// Leaves the result for the order in `shown`: the one that is there if it serves, else what `job` finds.
  template <typename Result, typename Job>
  void obtain(Shown<Result>& shown, Limit limit, const Order& order, Job job);
  std::string solve(const Order& order, const Control& control);
  std::string row(std::size_t index, const Control& control) const;
  std::string curve(const Order& order) const;

  Session session_;
  Shown<SolveResult> solution_;
  Shown<CurveResult> curve_;
};

}  // namespace delprop::worker
