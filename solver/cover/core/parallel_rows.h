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
  /// Merges each class of parallel rows into one, unless `merge` is false.
  ParallelRows(Instance instance, bool merge);

  /// The instance with only the first row of each class of parallel rows, which has the cost of the whole
  /// class.
  const Instance& instance() const { return instance_; }
  /// Returns the tuples together with the other members of their classes, in ascending order.
  std::vector<TupleId> unpacked(std::vector<TupleId> tuples) const;

 private:
  void merge_rows(BoundAtom& atom, const std::vector<VariableId>& read, std::vector<Cost>& costs);

  Instance instance_;
  /// Pairs of a class's first tuple and another of its tuples, sorted.
  std::vector<std::pair<TupleId, TupleId>> merged_;
};

}  // namespace delprop::cover
