// The solver's one entry point. It prints nothing and touches no file; it throws Fault, Stopped and
// std::bad_alloc. Every Count is in units of 10^-Solver::decimals().
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "analysis/model/query.h"
#include "base/control.h"
#include "base/count.h"
#include "base/counts.h"
#include "base/decimal.h"
#include "data/load/database.h"
#include "solver/core/request.h"
#include "solver/prepare/amounts.h"
#include "solver/recount.h"

namespace delprop {

struct Solution {
  Count k;  ///< The amount to remove. For a budget, it equals `removed`.
  Count removed;
  Cost cost = 0;
  Cost lower_bound = 0;  ///< Proven: nothing cheaper removes k answers.
  std::optional<Cost> budget;
  Count removed_bound;  ///< For a budget only. Proven: nothing within the budget removes more.
  std::string method;   ///< The name of the technique that found the solution.
  Limit limit = Limit::None;
  std::vector<RelationDeletions> deletions;  ///< Only relations that lose something.
  Decimal exact_k;  ///< The amount that was asked for. `k` is this, rounded up to whole units.
  std::vector<SideEffect> side_effects;  ///< One for each of Query::sides.

  /// Whether every objective is proven optimal. `limit` is other than Limit::None only while some objective
  /// is not.
  bool optimal() const {
    return cost == lower_bound && (!budget || removed == removed_bound) &&
           (side_effects.empty() || limit == Limit::None);
  }
};

struct CurvePoint {
  Cost cost = 0;
  Count removed;
  Count removed_bound;  ///< A proven bound on `removed`, from this point's cost up to the next one's.
  bool optimal = true;  ///< Nothing removes more for this cost, nor as many for less.
};

struct Curve {
  std::vector<CurvePoint> points;  ///< Each positive cost that removes more than any lower cost.
  Limit limit = Limit::None;
};

/// A query with its data loaded. It keeps what it has worked out, so a second goal is quick.
class Solver {
 public:
  /// The query must not be `unsupported`.
  Solver(Query query, std::shared_ptr<const Database> database, const Control& control);
  Solver(const Query& query, const LoadOptions& options, const Control& control)
      : Solver(query, std::make_shared<const Database>(Database::load(query, options, control)), control) {}
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  const Query& query() const;
  const Database& database() const;
  /// The classification of the query as it is solved: with its protection, and with the keys that hold in the
  /// data.
  const Classification& classification() const;
  const Count& answers() const;
  /// The decimals of the measure, which are 0 unless it is a sum.
  int decimals() const;
  /// For each relation, the number of its tuples that are in no match.
  const std::vector<Row>& unjoined_tuples() const;
  /// The notices from reading and joining the data, such as broken keys, keys found, and why there are no
  /// answers.
  const std::vector<Notice>& notices() const;

  /// Finds the best deletions for the goal. On a stop request, a hard query gives its best solution so far.
  Solution solve(const Goal& goal, const SearchOptions& options, const Control& control);
  Curve curve(const SearchOptions& options, const Control& control);
  Recount recount(const std::vector<NamedTuple>& deletions, const Control& control) const;
  /// What each of the tuples removes if it alone is deleted, in their order; empty if that is slow to count.
  Counts shares(const std::vector<RelationDeletions>& deletions, const Control& control) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace delprop
