// In a projection, rows of an atom that differ only in variables that nothing else reads stand in for each
// other in every derivation. Deleting some of them removes nothing, so they act as one tuple at their total
// cost. That can leave far fewer derivations, and may leave a full query.
#pragma once

#include <utility>
#include <vector>

#include "solver/join/instance.h"

namespace delprop::cover {

class ParallelRows {
 public:
  /// Without `merge`, the instance stays as it is.
  ParallelRows(Instance instance, bool merge);

  /// The instance with only the first row of each class of parallel rows, which has the cost of the whole
  /// class.
  const Instance& instance() const { return instance_; }
  /// Adds the rest of each tuple's class. The result is ascending.
  std::vector<TupleId> unpacked(std::vector<TupleId> tuples) const;

 private:
  void merge_rows(BoundAtom& atom, const std::vector<VariableId>& read, std::vector<Cost>& costs);

  Instance instance_;
  std::vector<std::pair<TupleId, TupleId>> followers_;  // A first tuple and another of its bundle; sorted.
};

}  // namespace delprop::cover
