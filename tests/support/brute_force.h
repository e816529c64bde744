// The oracle: nested loops for the join, and every subset of the tuples for the optimum.
#pragma once

#include <map>
#include <vector>

#include "solver/join/instance.h"

namespace delprop::testing {

class BruteForce {
 public:
  explicit BruteForce(const Instance& instance);

  std::size_t answers() const { return derivations_.size(); }
  /// The tuples of each match, one for each atom, over all answers.
  std::vector<std::vector<TupleId>> matches() const;
  /// The unprotected tuples that are in some match.
  const std::vector<TupleId>& candidates() const { return candidates_; }
  std::size_t removed_by(const std::vector<TupleId>& deleted) const;
  /// Entry k is the least cost of removing at least k answers, or kProtected if nothing does.
  /// It takes 2^candidates steps.
  std::vector<Cost> cheapest() const;

 private:
  void extend(const Body& body, const std::map<VariableId, ValueId>& bound, const std::vector<TupleId>& used);

  Instance instance_;
  std::map<std::vector<ValueId>, std::vector<std::vector<TupleId>>> derivations_;
  std::vector<TupleId> candidates_;
};

}  // namespace delprop::testing
