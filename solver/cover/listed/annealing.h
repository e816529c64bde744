// Local search on listed answers: simulated annealing of the survivors plus a multiplier on cost, with the
// multiplier steered so that the cost stays near the budget.
#pragma once

#include "solver/cover/core/random.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::cover {

struct Annealing {
  double multiplier = 0;   ///< A first guess of the answers that a unit of cost removes at the margin.
  double temperature = 0;  ///< The first temperature, as a share of the multiplier times a typical cost.
  Work work = 0;
};

/// Runs one annealing, and returns the final multiplier. Leaves the evaluator in the best state that met the
/// worker's cutoff or, if none did, in the last state.
double anneal(ListedEvaluator& evaluator, const Annealing& annealing, Random& random);

/// Partition crossover. The sets in which the evaluator and `other` differ fall into parts that share no open
/// derivation. Each part is taken from `other` if that lowers the survivors plus `multiplier` times the cost.
void cross_with(ListedEvaluator& evaluator, const Selection& other, double multiplier);

}  // namespace delprop::cover
