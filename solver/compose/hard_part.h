// A stuck component, for one value of the attributes dropped above it. Its curve is known only as a band:
// what some solution achieves, and what none can pass. Solving it for one k narrows the band there.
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
  /// One part for each context of the scope.
  static std::vector<HardPart> split(const NodeData& scope, const Instance& whole, const Control& control);

  /// Forgets what is known, and finds a first band.
  Limit survey(const SearchOptions& options, const Control& control);
  /// Finds out what removing k answers costs.
  Limit solve_for_answers(const Count& k, const SearchOptions& options, const Control& control);
  /// Finds out how many answers `cost` can remove.
  Limit solve_for_cost(Cost cost, const SearchOptions& options, const Control& control);

  const Count& answers() const { return answers_; }
  const Points<Count>& achieved() const { return achieved_; }
  const Points<Count>& bound() const { return bound_; }
  const Count& achieved_for(Cost cost) const;
  /// Adds the tuples, as the whole instance numbers them, of the achieved point with this cost.
  void collect(Cost cost, std::vector<TupleId>& tuples) const;

 private:
  void learn(const CoverSolution& solution);
  void lower_bound_to(const std::function<Count(Cost)>& most_removed);
  /// Nothing cheaper than `cost` removes k answers.
  void rule_out(Cost cost, const Count& k);

  Instance instance_;
  std::vector<TupleId> whole_tuples_;
  Cost cost_unit_ = 0;  // Divides every cost.
  Count answers_;
  Points<Count> achieved_;
  Points<Count> bound_;
  std::map<Cost, std::function<std::vector<TupleId>()>> solutions_;
};

}  // namespace delprop
