// A hard part is a stuck component of the recursion tree, for one value of the attributes dropped above it.
// Its curve is known only as a band between what some solution achieves and what no solution can exceed.
// Solving the part for one k, with the cover search, narrows the band there.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "solver/cover/cover.h"
#include "solver/exact/frontier.h"
#include "solver/exact/node_data.h"

namespace delprop {

class HardPart {
 public:
  /// Makes one part for each context of `data`.
  static std::vector<HardPart> split(const NodeData& data, const Instance& whole, const Control& control);

  /// Forgets what is known, and searches for a band over all costs. Returns the limit that ended the search.
  Limit find_first_band(const SearchOptions& options, const Control& control);
  /// Narrows the band by searching for the cheapest way to remove k answers.
  Limit solve_for_answers(const Count& k, const SearchOptions& options, const Control& control);
  /// Narrows the band by searching for the most answers that `cost` can remove.
  Limit solve_for_cost(Cost cost, const SearchOptions& options, const Control& control);

  const Count& answers() const { return answers_; }
  const Points<Count>& achieved() const { return achieved_; }
  const Points<Count>& bound() const { return bound_; }
  /// The most answers that a known solution removes for at most `cost`.
  const Count& achieved_for(Cost cost) const;
  /// Adds the tuples, as the whole instance numbers them, of the achieved point with this cost.
  void collect(Cost cost, std::vector<TupleId>& tuples) const;

 private:
  void learn(const CoverSolution& solution);
  /// Lowers the bound, at a sample of costs, to a search's proven limit on what each cost removes.
  void tighten_bound(const std::function<Count(Cost)>& most_removed);
  /// Records in the bound that nothing cheaper than `cost` removes k answers.
  void rule_out(Cost cost, const Count& k);

  Instance instance_;
  std::vector<TupleId> whole_tuples_;  // The id in the whole instance of each of this part's tuples.
  Cost cost_unit_ = 0;                 // The greatest common divisor of the costs of the deletable tuples.
  Count answers_;
  Points<Count> achieved_;
  Points<Count> bound_;
  // Gives each achieved point's tuples, by cost.
  std::map<Cost, std::function<std::vector<TupleId>()>> solutions_;
};

}  // namespace delprop
