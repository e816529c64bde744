// Carries out orders, and words their results and faults for the protocol.
#pragma once

#include <string>

#include "daemon/worker/order.h"
#include "engine/session.h"

namespace delprop::worker {

class Runner {
 public:
  /// Returns the JSON of the reply. Throws what Session throws.
  std::string run(const Order& order, const Control& control);

 private:
  /// The last result of one kind. A search that a limit ended may not find the same again, and an export must
  /// match what the user saw.
  template <typename Result>
  struct Remembered {
    GivenOptions options;
    Result result;
  };

  template <typename Result>
  bool serves(Remembered<Result>& last, Limit limit, const Order& order);
  std::string solve(const Order& order, const Control& control);
  std::string curve(const Order& order, const Control& control);

  Session session_;
  Remembered<SolveResult> solution_;
  Remembered<CurveResult> curve_;
};

}  // namespace delprop::worker
