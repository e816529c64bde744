// The optimisation problem: aggregates of a set of deletions, with upper limits on some, and others as
// objectives in order of priority. A k, a budget, `--keep` and `--spare` are all cases of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/prepare/bound_query.h"

namespace delprop {

/// A number that depends on which tuples are deleted, and of which less is better. It counts units of the
/// last decimal place of the cost or measure.
struct Aggregate {
  enum class Kind {
    Cost,
    Survivors,  ///< What is left of the query's measure.
    Loss,       ///< What a side query loses of its measure.
  };
  Kind kind = Kind::Cost;
  std::string side;  ///< For Kind::Loss, the name of the side query.

  friend bool operator==(const Aggregate&, const Aggregate&) = default;
};

inline Aggregate loss_of(const Side& side) {
  return {Aggregate::Kind::Loss, side.name};
}

struct Constraint {
  Aggregate aggregate;
  Count most;

  friend bool operator==(const Constraint&, const Constraint&) = default;
};

/// A problem without side queries: remove at least k, or spend at most the budget. Exactly one of the two is
/// set.
struct Target {
  std::optional<Count> k;
  std::optional<Cost> budget;
};

struct Problem {
  std::vector<Constraint> constraints;
  /// Each is minimised among the solutions that are best in those before it.
  std::vector<Aggregate> objectives;

  /// The limit on the aggregate, if it has one.
  std::optional<Count> most(const Aggregate& aggregate) const;
  bool minimises(const Aggregate& aggregate) const;
  /// The problem without its side queries, for a query with this many answers. It must have a k or a budget.
  Target target(const Count& answers) const;

  friend bool operator==(const Problem&, const Problem&) = default;
};

/// A problem with a constraint for each side query that is to be kept, and no objectives. Throws Fault if a
/// side query cannot keep as much as is asked.
Problem keeping_problem(const BoundQuery& bound);
/// Adds the target to a problem from keeping_problem. The objectives are, in order: the survivors if there is
/// a budget, the loss of each spared query, and the cost.
Problem with_target(Problem keeping, const Target& target, const BoundQuery& bound);

/// The target that the goal stands for. Throws Fault if no deletions reach it.
Target target_of(const Goal& goal, const BoundQuery& bound);

}  // namespace delprop
