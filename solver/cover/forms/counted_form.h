// The form for a full query with too many matches for even one pass. The join can still count them, since it
// handles comparisons by sorting and short cycles by contraction. Counts weighted by probabilities give the
// gradient, and the best prefix of an order is found by bisection.
#pragma once

#include "solver/cover/core/catalogue.h"
#include "solver/cover/forms/scanned_form.h"

namespace delprop::cover {

class CountedForm final : public ScannedForm {
 public:
  CountedForm(const Instance& instance, const Catalogue& catalogue, double answers, Worker& worker);

  std::string_view name() const override { return "count of the join"; }
  Work pass_work() const override { return 10 * rows_; }
  double rounding() const override { return static_cast<double>(4 * rows_ + 16) * 0x1p-52; }
  double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                  Worker& worker) const override;
  std::vector<Chain> counted(std::vector<Chain> chains, Worker& worker) const override;
  void open(Method method, bool is_fresh, Worker& worker) const override;
  void add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const override;

 private:
  /// Counts the survivors of a prefix, and notes them in the chain.
  double count(Chain& chain, std::size_t length, Worker& worker) const;

  const Instance& instance_;
  const Catalogue& catalogue_;
  Work rows_ = 0;
};

}  // namespace delprop::cover
