#pragma once

#include "solver/cover/core/evaluator.h"
#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

/// An evaluator on a set system. It keeps every set's share and marginal gain up to date, at the cost of
/// walking a set's elements when it is flipped.
class ListedEvaluator final : public Evaluator {
 public:
  ListedEvaluator(const SetSystem& system, Worker& worker);

  const SetSystem& system() const { return system_; }

  double gain(SetId set) override { return is_grouped() ? gains_[set] : shares_[set]; }
  double share(SetId set) override { return shares_[set]; }
  void flip(SetId set) override;
  std::span<const double> shares() override { return shares_; }
  std::optional<Selection> neighbours_of(const Selection& flipped) const override;
  double surviving_shares() override { return surviving_shares_; }
  double excess_shares() const override { return system_.excess_shares; }
  bool is_grouped() const override { return system_.is_grouped(); }

 private:
  /// The deleted sets in one element. An element with any is cut.
  struct Hits {
    std::uint32_t count = 0;
    SetId sets = 0;  // The exclusive or of their numbers, which names the set when there is only one.
  };

  /// Updates the element's hits and the shares for a flip of `set`. Returns the element's hits from the other
  /// sets.
  Hits flip_element(std::uint32_t element, SetId set, bool deleting);
  void flip_in_answers(SetId set, bool deleting);
  /// Adds `sign` times the answer's weight to the marginal gain of each set whose flip would decide it.
  void credit(std::uint32_t answer, double sign);

  const SetSystem& system_;
  std::vector<Hits> hits_;
  /// For each set, the shares of its elements that no other deleted set holds.
  std::vector<double> shares_;
  double surviving_shares_;
  // The last three members are empty unless some answer has several elements.
  std::vector<double> gains_;
  std::vector<std::uint32_t> uncut_;  // For each answer, the number of its elements with no hits.
  Selection deciders_;
};

}  // namespace delprop::cover
