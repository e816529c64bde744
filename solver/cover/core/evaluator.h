#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "solver/cover/core/incumbent.h"
#include "solver/cover/core/sets.h"

namespace delprop::cover {

/// A selection that changes one set at a time, and what each set is worth to it. It starts empty.
class Evaluator {
 public:
  Evaluator(const Sets& sets, Worker& worker) : sets_(sets), worker_(worker), deleted_(sets.size()) {}
  virtual ~Evaluator() = default;

  const Sets& sets() const { return sets_; }
  Worker& worker() const { return worker_; }
  bool is_deleted(SetId set) const { return deleted_[set] != 0; }
  Cost cost() const { return cost_; }
  Selection selection() const;
  /// The sets to flip to reach the selection.
  Selection difference_from(const Selection& selection) const;

  /// The survivors as last counted, less the marginal gains of the flips since; right if is_settled().
  double estimate() const { return estimate_; }
  virtual bool is_settled() const { return true; }
  virtual double survivors() { return estimate_; }

  /// How far flipping the set would change the survivors.
  virtual double gain(SetId set) = 0;
  /// The marginal gain, if answers were shared out among their derivations.
  virtual double share(SetId set) { return gain(set); }
  /// The share of every set. The span is valid until the next flip.
  virtual std::span<const double> shares() = 0;
  virtual void flip(SetId set) = 0;
  virtual void assign(const Selection& selection);
  /// The sets whose shares may have changed when these were flipped, them included; nothing for all sets.
  virtual std::optional<Selection> neighbours_of(const Selection& /*flipped*/) const { return std::nullopt; }
  /// The dual solution that gives each surviving derivation its share. Deleted sets have no load.
  DualSolution dual_of_survivors();
  /// The shares of the surviving derivations, added up.
  virtual double surviving_shares() { return survivors(); }
  /// The relative error of a count; 0 if counts are exact.
  virtual double relative_error() const { return 0; }

  /// The most by which rounding lifts the shares above their answers' weights, in all.
  virtual double excess_shares() const { return 0; }

  /// Whether an answer can have several derivations, so that marginal gains rise as well as fall.
  virtual bool is_grouped() const { return false; }
  /// How many leading bits of a marginal gain are worth heeding. It is set only where flipping many sets of
  /// one block in a row saves time.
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
