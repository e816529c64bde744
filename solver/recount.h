// Checks a saved result by counting the join again; none of the optimising code takes part.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"
#include "base/control.h"
#include "base/count.h"
#include "base/types.h"
#include "data/load/database.h"
#include "solver/join/body.h"

namespace delprop {

struct BoundQuery;
struct Problem;

/// A deletion as a saved result names it.
struct NamedTuple {
  std::string relation;
  std::vector<std::string> values;  ///< The values of the columns that are neither computed nor the row id.
  std::vector<std::size_t> nulls;   ///< The indices in `values` that hold a null, rather than the text NULL.
  /// Where each row is a tuple, `row` and `source` tell equal rows apart. Without `row`, the deletion names
  /// the next equal row that is not yet named.
  std::optional<std::uint64_t> row;
  std::string source;
};

/// What deletions do to a query that is to be kept or spared.
struct SideEffect {
  std::string query;
  Count answers;
  Count removed;
  int decimals = 0;  ///< `answers` and `removed` are in units of 10^-decimals.
  Measure measure = Measure::Answers;
  bool kept = true;                    ///< False if less survives than was to be kept.
  std::optional<Count> least_removed;  ///< For a spared query, a proven bound: no solution loses less of it.
};

struct Recount {
  Count removed;
  Cost cost = 0;
  std::vector<std::size_t> absent;     ///< Indices of deletions that name no tuple of the data.
  std::vector<std::size_t> forbidden;  ///< Indices of deletions of protected tuples.
  std::vector<SideEffect> side_effects;
  std::vector<RelationDeletions> deletions;  ///< The tuples that were found, and may be deleted.
};

/// Finds the named tuples in the data, and counts what deleting them removes and costs.
Recount recount_deletions(const BoundQuery& input, const Problem& problem,
                          const std::vector<NamedTuple>& deletions, const Control& control);

/// Turns the ids of the tables' tuples into rows of their relations, ascending and each once.
std::vector<RelationDeletions> group_by_relation(const std::vector<TupleId>& tuples, const BoundQuery& input);

/// What the deletions do to each of the side queries, in their order.
std::vector<SideEffect> count_side_effects(const BoundQuery& input, const Problem& problem,
                                           const std::vector<TupleId>& deleted, const Control& control);

}  // namespace delprop
