#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "solver/cover/core/incumbent.h"
#include "solver/cover/core/sets.h"

namespace delprop::cover {

/// A selection that changes one set at a time, with its survivors and the marginal gain of every set. It
/// starts empty. To flip a set is to delete it, or to put it back if it is deleted.
class Evaluator {
 public:
  Evaluator(const Sets& sets, Worker& worker) : sets_(sets), worker_(worker), deleted_(sets.size()) {}
  virtual ~Evaluator() = default;

  const Sets& sets() const { return sets_; }
  Worker& worker() const { return worker_; }
  bool is_deleted(SetId set) const { return deleted_[set] != 0; }
  Cost cost() const { return cost_; }
  Selection selection() const;
  /// Returns the sets to flip to turn the current selection into `selection`.
  Selection difference_from(const Selection& selection) const;

  /// The survivors as last counted, adjusted by the marginal gains of the flips since. This equals
  /// survivors() if is_settled().
  double estimate() const { return estimate_; }
  virtual bool is_settled() const { return true; }
  /// Returns the survivors, counting them again if the estimate may be stale.
  virtual double survivors() { return estimate_; }

  /// Returns the set's marginal gain: by how much flipping it would change the survivors, without the sign.
  virtual double gain(SetId set) = 0;
  /// Returns what the set's marginal gain would be if each answer's weight were split among its derivations.
  virtual double share(SetId set) { return gain(set); }
  /// The share of every set. The span is valid until the next flip.
  virtual std::span<const double> shares() = 0;
  virtual void flip(SetId set) = 0;
  virtual void assign(const Selection& selection);
  /// Returns the sets whose shares may have changed with the `flipped` sets, including those. Returns nullopt
  /// if any set's may have.
  virtual std::optional<Selection> neighbours_of(const Selection& /*flipped*/) const { return std::nullopt; }
  /// The dual solution that gives each surviving derivation its share. Deleted sets have no load.
  DualSolution dual_of_survivors();
  /// The shares of the surviving derivations, added up.
  virtual double surviving_shares() { return survivors(); }
  /// The relative error of a count; 0 if counts are exact.
  virtual double relative_error() const { return 0; }

  /// An upper bound on how far rounding lifts the sum of all shares above the weight of the answers.
  virtual double excess_shares() const { return 0; }

  /// Whether an answer can have several derivations, so that marginal gains rise as well as fall.
  virtual bool is_grouped() const { return false; }
  /// How many leading bits of a marginal gain greedy should compare before it prefers to stay in one block.
  /// It is set only where flipping many sets of one block in a row saves time.
  virtual std::optional<int> run_precision() const { return std::nullopt; }

  /// Offers the selection to the worker, and says whether it was progress.
  bool offer(std::string_view method);

 protected:
  /// Records a flip that changes the survivors by `gain`.
  void record_flip(SetId set, double gain) {
    const int sign = is_deleted(set) ? -1 : 1;
    deleted_[set] ^= 1;
    cost_ += sign * sets_.costs[set];
    estimate_ -= sign * gain;
  }
  void set_estimate(double survivors) { estimate_ = survivors; }

 private:
  const Sets& sets_;
  Worker& worker_;
  std::vector<std::uint8_t> deleted_;
  Cost cost_ = 0;
  double estimate_ = 0;
};

}  // namespace delprop::cover
