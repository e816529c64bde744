// The base of the forms that can only be read in whole passes. Their solutions are prefixes of orders of the
// sets.
#pragma once

#include <vector>

#include "solver/cover/core/form.h"

namespace delprop::cover {

class ScannedForm : public Form {
 public:
  ScannedForm(const Sets& sets, double answers) : Form(sets), answers_(answers) {}

  /// Returns the chains with their survivors filled in, at least where they meet the cutoff. There are only a
  /// few chains, and each holds all the sets.
  virtual std::vector<Chain> counted(std::vector<Chain> chains, Worker& worker) const = 0;
  /// Estimates, for each of the selection's sets, how many answers would return if it were put back. The
  /// result is indexed by set.
  virtual std::vector<double> losses(const Selection& selection, Worker& worker) const;
  /// Offers the prefix of a counted chain that suits the cutoff best, and returns it if it was progress.
  std::optional<Candidate> offer_best(const std::vector<Chain>& chains, std::string_view method,
                                      Worker& worker) const;

  double answers() const { return answers_; }
  const std::vector<Chain>& first_chains() const { return first_chains_; }

  bool is_incremental() const final { return false; }
  void offer_prefix(Selection order, std::string_view method, Worker& worker) const final;
  void drop_redundant(const Candidate& solution, Worker& worker) const final;
  void open(Method method, bool is_fresh, Worker& worker) const override;
  void add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const override;

 protected:
  /// Stores what open() offers and proves: counted chains, and a dual solution that gives each answer its
  /// whole weight.
  void set_opening(std::vector<Chain> chains, DualSolution dual);
  const DualSolution& first_dual() const { return first_dual_; }

 private:
  double answers_;
  std::vector<Chain> first_chains_;
  DualSolution first_dual_;
};

}  // namespace delprop::cover
