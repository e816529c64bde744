#pragma once

#include "solver/cover/core/evaluator.h"
#include "solver/cover/junction_tree/messages.h"

namespace delprop::cover {

/// An evaluator that counts by messages, with factor 0 for a deleted set. Flips in one block leave that
/// block's marginal gains as they are, so a run of them costs no messages. In a self-join the gains do
/// change, and are then left stale for a few flips.
class TreeEvaluator final : public Evaluator {
 public:
  TreeEvaluator(const JunctionTree& tree, Worker& worker);

  bool is_settled() const override { return unsettled_flips_ == 0; }
  double survivors() override;
  double gain(SetId set) override { return messages_.slopes(sets().block_of(set))[set]; }
  void flip(SetId set) override;
  void assign(const Selection& selection) override;
  std::span<const double> shares() override { return messages_.all_slopes(); }
  double relative_error() const override;
  std::optional<int> run_precision() const override { return messages_.tree().is_large() ? 3 : 6; }

 private:
  void toggle(SetId set, double gain);

  Messages<double> messages_;

  std::size_t size_ = 0;  // The number of deleted sets.
  std::size_t unsettled_flips_ = 0;
  std::size_t unsettled_block_ = 0;
};

}  // namespace delprop::cover
