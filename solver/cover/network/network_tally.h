#pragma once

#include "solver/cover/core/tally.h"
#include "solver/cover/network/messages.h"

namespace delprop::cover {

/// A deleted set has factor 0. Flips in one block leave that block's stakes as they are, so a run of them
/// costs no messages. In a self-join they do change, and are then left stale for a few flips.
class NetworkTally final : public Tally {
 public:
  /// Stakes in a self-join are stale for at most this share of the selection.
  NetworkTally(const Network& network, Lane& lane, double stale_share = 1.0 / 64);

  bool is_settled() const override { return unsettled_flips_ == 0; }
  double survivors() override;
  double stake(SetId set) override { return messages_.slopes(sets().block_of(set))[set]; }
  void flip(SetId set) override;
  void assign(const Selection& selection) override;
  void add_neighbours(const Selection& flipped, Selection& neighbours) override;
  double doubt() const override;
  bool prefers_runs() const override { return true; }

 private:
  void toggle(SetId set, double stake);

  Messages messages_;
  double stale_share_;
  std::size_t size_ = 0;
  std::size_t unsettled_flips_ = 0;
  std::size_t unsettled_block_ = 0;
};

}  // namespace delprop::cover
