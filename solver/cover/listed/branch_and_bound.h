// Depth-first branch and bound on tuples, for when few can be deleted.
//
// Each node shrinks the system by what has been decided and by what its budget cannot buy, inherits its
// parent's dual solution as a cheap bound, and improves on that with a few steps of the relaxation. Counts
// and bounds are exact, whatever the size of costs and weights.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "solver/cover/listed/reduce.h"
#include "solver/cover/listed/relaxation.h"

namespace delprop::cover {

class BranchAndBound {
 public:
  /// The part of the problem that is left to decide. Its sets are renumbered from 0.
  struct Node {
    SetSystem system;
    Relaxation::Start relaxed;
    Selection originals;  ///< The original number of each of its sets.
    Selection deleted;    ///< The sets deleted so far, by their original numbers.
    Cost cost = 0;        ///< The cost of the deleted sets.
  };

  explicit BranchAndBound(const SetSystem& system);

  /// Continues the search until the worker's clock reaches `until`, and proves the least bound of the open
  /// branches. Says whether the search is complete. `offer` must pass each solution on to the worker. The
  /// cutoff may only tighten between calls.
  bool advance(Worker& worker, Work until, const std::function<void(const Selection&)>& offer);

 private:
  struct Branch {
    std::shared_ptr<const Node> parent;
    std::vector<Fixing> fixings;
    double bound = 0;  // A lower bound on the objective in this branch.
  };

  void expand(const Branch& branch, Worker& worker, const std::function<void(const Selection&)>& offer);

  std::vector<Branch> open_;
};

}  // namespace delprop::cover
