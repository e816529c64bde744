// Local search by ruin and recreate: put some deletions back, delete greedily again, and keep the result if
// it is no worse.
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

  /// Runs greedy from nothing, with several weights on the capped criteria, and offers each result. Returns
  /// the best run's sets in the order in which it took them.
  Selection construct();
  /// Rounds a relaxation, by deleting sets in the order of their `values`, and offers the results.
  void round(std::span<const double> values);
  /// Improves the subproblem's best solution, until the worker's clock reaches `until`. If there is none, it
  /// first works towards meeting the caps.
  void improve(Work until);

 private:
  using Score = std::array<double, 3>;

  Score score() const;
  /// Whether deleting the set keeps the cost and the losses within their caps.
  bool fits(SetId set);
  /// Returns what deleting the set adds to the cost and the losses, as one weighted sum.
  double weighted_cost(SetId set);
  /// Sets the weights of the criteria in weighted_cost(). Each capped criterion counts `multiplier` times as
  /// much as the objective.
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
  std::vector<double> weights_;  // How much each criterion counts in weighted_cost().
  double multiplier_ = 1;
  Selection trail_;  // The flips since the last solution that was accepted.
  std::vector<bool> is_tabu_;
};

}  // namespace delprop::side_effects
