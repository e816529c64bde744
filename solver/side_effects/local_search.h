// Solutions by ruin and recreate: put some deletions back, delete greedily again, and keep what is no worse.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "solver/side_effects/listed_question.h"

namespace delprop::side_effects {

class LocalSearch {
 public:
  LocalSearch(Subproblem& subproblem, std::uint64_t seed, Worker& worker);

  /// Greedy from nothing, with several weights on the capped criteria. Returns the best run's sets in order.
  Selection construct();
  /// Deletes in the order of these values of a relaxation.
  void round(std::span<const double> values);
  /// From the subproblem's best solution, or the nearest to one, until the worker's clock reaches `until`.
  void improve(Work until);

 private:
  using Score = std::array<double, 3>;

  Score score() const;
  bool fits(SetId set);
  double burden(SetId set);
  void weigh(double multiplier);
  void flip(SetId set);
  void fill(double noise);
  void drop_redundant();
  void undo();

  Subproblem& subproblem_;
  const ListedQuestion& question_;
  Worker& worker_;
  Assignment state_;
  std::mt19937_64 random_;
  std::vector<double> caps_;
  std::vector<double> scales_;   // For each criterion, the mean share of a set.
  std::vector<double> weights_;  // How much each criterion counts in a set's burden.
  double multiplier_ = 1;
  Selection trail_;  // The flips since the last solution that was accepted.
  std::vector<bool> is_tabu_;
};

}  // namespace delprop::side_effects
