// The form for a full query that is held as a junction tree. Its bound comes from factor_bound.h, and its
// local search from cooling.h.
#pragma once

#include "solver/cover/forms/incremental_form.h"
#include "solver/cover/junction_tree/junction_tree.h"

namespace delprop::cover {

class TreeForm final : public IncrementalForm {
 public:
  /// `memory` is the bytes that the factor bound's messages may take.
  TreeForm(JunctionTree tree, double memory)
      : IncrementalForm(*tree.sets), tree_(std::move(tree)), memory_(memory) {}

  std::string_view name() const override { return "junction tree"; }
  Work pass_work() const override { return sets().size() + tree_.cells; }
  double rounding() const override { return tree_.rounding(); }
  std::unique_ptr<Evaluator> evaluator(Worker& worker) const override;
  double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                  Worker& worker) const override;
  bool try_primal_dual(Work work, Worker& worker) const override;
  std::unique_ptr<FormSearch> search(std::size_t workers, Worker& worker) const override;

 private:
  bool is_greedy_slow() const override { return tree_.is_large() && sets().blocks() > 1; }

  JunctionTree tree_;
  double memory_;
};

}  // namespace delprop::cover
