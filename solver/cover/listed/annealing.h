// Local search on listed answers: simulated annealing of the survivors plus a multiplier on cost, with the
// multiplier steered so that the cost stays near the budget.
#pragma once

#include "solver/cover/core/random.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::cover {

struct Annealing {
  double multiplier = 0;   ///< Answers for each unit of cost, at the margin; a first guess.
  double temperature = 0;  ///< The first temperature, as a share of the multiplier times a typical cost.
  Work work = 0;
};

/// Leaves the evaluator in its last state or, if some state met the worker's cutoff, in the best. Returns the
/// multiplier.
double anneal(ListedEvaluator& evaluator, const Annealing& annealing, Random& random);

/// Where the evaluator and `other` differ, the differences fall into parts that share no answer. Takes from
/// `other` each part that is better there, at this multiplier.
void cross_with(ListedEvaluator& evaluator, const Selection& other, double multiplier);

}  // namespace delprop::cover
