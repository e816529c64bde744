// Pushdown: lineage for a query that has a pivot (see pivot.h). The database adds up the gain of each of the
// pivot's rows, and sends only the rows that the job needs, so memory follows the result and not the tables.
//
// Each function returns nothing if the query has no answers, or a term that is negative or no number. The
// caller then takes another route, which finds the row to blame. The options must have the open connection.
// Each function throws Fault or Stopped.
#pragma once

#include <optional>

#include "engine/lineage/lineage.h"
#include "solver/solver.h"

namespace delprop {

/// The lineage of the rows with the largest gains, up to the goal. At unit costs they are an optimum for that
/// goal.
std::optional<Lineage> best_rows_lineage(const Query& query, RelationId pivot, const Goal& goal,
                                         const LoadOptions& options, const Control& control);

/// The lineage of every row of the pivot that joins, which serves any goal and any costs.
std::optional<Lineage> joining_rows_lineage(const Query& query, RelationId pivot, const LoadOptions& options,
                                            const Control& control);

/// The lineage of at least the rows that the deletions name, which serves to count what they remove.
std::optional<Lineage> named_rows_lineage(const Query& query, RelationId pivot,
                                          const std::vector<NamedTuple>& deletions,
                                          const LoadOptions& options, const Control& control);

struct PushedCurve {
  Decimal answers;  ///< The query's total. The curve's amounts have the same number of decimals.
  Curve curve;
  std::shared_ptr<const Database> database;  ///< A database without rows, which knows the sources.
};

/// The curve at unit costs, from a histogram of the gains.
std::optional<PushedCurve> curve_in_database(const Query& query, RelationId pivot, const LoadOptions& options,
                                             const Control& control);

}  // namespace delprop
