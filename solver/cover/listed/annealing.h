// Local search on listed answers: simulated annealing of the survivors plus a price on cost, with the price
// steered so that the cost stays near the budget.
#pragma once

#include "solver/cover/core/random.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::cover {

struct Annealing {
  double price = 0;  ///< Answers for each unit of cost, at the margin; a first guess.
  double heat = 0;   ///< The first temperature, as a share of a typical set's price.
  Work work = 0;
};

/// Leaves the tally in its last state or, if some state met the lane's aim, in the best. Returns the price.
double anneal(ListedTally& tally, const Annealing& annealing, Random& random);

/// Where the tally and `other` differ, the differences fall into parts that share no answer. Takes from
/// `other` each part that is better there, at this price.
void cross_with(ListedTally& tally, const Selection& other, double price);

}  // namespace delprop::cover
