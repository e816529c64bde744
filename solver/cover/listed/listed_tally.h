#pragma once

#include "solver/cover/core/tally.h"
#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

/// Keeps every set's share up to date, at the cost of walking a set's elements when it is flipped.
class ListedTally final : public Tally {
 public:
  ListedTally(const SetSystem& system, Lane& lane);

  const SetSystem& system() const { return system_; }
  /// How many deleted sets the element holds.
  std::uint32_t hits(std::uint32_t element) const { return hits_[element].count; }

  double stake(SetId set) override { return is_grouped() ? grouped_stake(set) : shares_[set]; }
  double share(SetId set) override { return shares_[set]; }
  void flip(SetId set) override;
  std::span<const double> shares() override { return shares_; }
  std::optional<Selection> neighbours_of(const Selection& flipped) const override;
  double surviving_shares() override { return surviving_shares_; }
  bool is_grouped() const override { return system_.is_grouped(); }

 private:
  struct Hits {
    std::uint32_t count = 0;
    SetId sets = 0;  // Combined by exclusive or, which names the set when there is one.
  };

  double grouped_stake(SetId set);

  const SetSystem& system_;
  std::vector<Hits> hits_;
  /// Of the elements that no other deleted set holds.
  std::vector<double> shares_;
  double surviving_shares_;
  std::vector<std::uint32_t> uncut_;  // For each answer, if grouped, its elements with no hits.
};

}  // namespace delprop::cover
