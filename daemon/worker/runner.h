// Carries out orders, and words their results and faults for the protocol.
#pragma once

#include <memory>
#include <string>

#include "daemon/worker/order.h"
#include "engine/session.h"

namespace delprop::worker {

class Runner {
 public:
  /// Returns the JSON of the reply. Throws what JobSession throws.
  std::string run(const Order& order, const Control& control);

 private:
  /// The last result of one kind. A search that a limit ended may not find the same again, and an export must
  /// match what the user saw.
  template <typename Result>
  struct Remembered {
    std::weak_ptr<Solver> solver;
    std::string identity;
    Result result;

    bool serves(const Order& order, const Loaded& loaded) const {
      return solver.lock() == loaded.solver && identity == order.identity &&
             (result.limit == Limit::None || !order.format_name.empty());
    }
  };

  std::string solve(const Order& order, const Control& control);
  std::string curve(const Order& order, const Control& control);

  JobSession session_;
  Remembered<Solution> solution_;
  Remembered<Curve> curve_;
};

}  // namespace delprop::worker
