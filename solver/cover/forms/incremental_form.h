// The base of the forms that have an Evaluator, and so can run greedy and primal-dual: the listing and the
// junction tree.
#pragma once

#include <memory>

#include "solver/cover/core/evaluator.h"
#include "solver/cover/core/form.h"

namespace delprop::cover {

class IncrementalForm : public Form {
 public:
  using Form::Form;

  virtual std::unique_ptr<Evaluator> evaluator(Worker& worker) const = 0;

  bool is_incremental() const final { return true; }
  void offer_prefix(Selection order, std::string_view method, Worker& worker) const final;
  void drop_redundant(const Candidate& solution, Worker& worker) const final;
  void open(Method method, bool is_fresh, Worker& worker) const override;
  bool try_primal_dual(Work work, Worker& worker) const override;
  void add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const final;
  Chain chain_through(const Selection& selection, Worker& worker) const final;

 protected:
  /// Whether greedy, turning from one relation to another, would use up the time.
  virtual bool is_greedy_slow() const { return false; }
};

/// Proves the bound that the marginal gains of an empty evaluator give. Returns that bound's multiplier, in
/// answers for each unit of cost, or 1 if it has none.
double prove_by_gains(Evaluator& empty);

}  // namespace delprop::cover
