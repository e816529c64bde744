// The factor bound, a lower bound on a junction tree that needs no listing. Each set draws a level at random,
// near a mean of its own, and an answer weighs the chance that its sets' levels add up to less than L. Those
// chances are the terms of a product of polynomials, so messages give the loads. Relation by relation, each
// mean is set as low as keeps the set's load within a cap times its cost. With L = 1 this is a plain product
// of factors; as L grows, the means divided by L approach the optimum of the linear relaxation, and the bound
// approaches its value.
#pragma once

#include <vector>

#include "solver/cover/junction_tree/junction_tree.h"

namespace delprop::cover {

class FactorBound {
 public:
  /// `multiplier` is a first guess of the cap, in answers for each unit of cost. Messages may take `memory`
  /// bytes.
  FactorBound(const JunctionTree& tree, const Selection& start, double multiplier, double memory);

  /// Updates the means and proves their bounds, until the worker's clock reaches `until` or is_settled(). L
  /// doubles when the bound stalls, and at the largest L the cap is tuned.
  void advance(Worker& worker, Work until);
  bool is_settled() const;
  /// How far each set is deleted, from 0 to 1.
  const std::vector<double>& lp_values() const { return lp_values_; }

 private:
  template <std::size_t Levels>
  void scale(Worker& worker, Work until);
  void move_cap();

  const JunctionTree& tree_;
  std::vector<double> lp_values_;
  std::size_t levels_ = 2;
  std::size_t most_levels_ = 8;
  double multiplier_;
  double cap_;
  double strength_;  // The cost that the last bound proves, or would prove at its multiplier.
  double best_cap_;
  double best_strength_;
  double cap_step_ = 0.08;  // The step in the logarithm of the cap.
};

}  // namespace delprop::cover
