// The form that lists every derivation. It allows the most techniques: the linear relaxation with cuts,
// branching, and annealing.
#pragma once

#include <memory>

#include "solver/cover/forms/incremental_form.h"
#include "solver/cover/listed/listing.h"

namespace delprop::cover {

struct Listing {
  SetSystem system;
  double memory = 0;  ///< The bytes that branch and cut may take.
  /// The junction tree that was built before the listing, or null. It keeps doing the counts, since its
  /// passes are shorter.
  std::shared_ptr<const IncrementalForm> tree{};
  /// The classes of twins that the system's sets stand for, or null if they are plain sets. Twins need
  /// `tree`.
  const Twins* twins = nullptr;
};

class ListedForm final : public IncrementalForm {
 public:
  ListedForm(const Sets& sets, Listing listing) : IncrementalForm(sets), listing_(std::move(listing)) {}

  std::string_view name() const override {
    return listing_.twins != nullptr ? "listing of twins" : "listing";
  }
  Work pass_work() const override;
  double rounding() const override { return 0x1p-52; }
  std::unique_ptr<Evaluator> evaluator(Worker& worker) const override;
  double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                  Worker& worker) const override;
  void open(Method method, bool is_fresh, Worker& worker) const override;
  bool try_primal_dual(Work work, Worker& worker) const override;
  std::unique_ptr<FormSearch> search(std::size_t workers, Worker& worker) const override;

 private:
  Listing listing_;
};

}  // namespace delprop::cover
