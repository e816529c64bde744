#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "data/load/database.h"
#include "solver/join/counting.h"

namespace delprop {

/// A query to keep or spare, over the same tuples as the one being solved.
struct Side {
  std::string name;
  Measure measure = Measure::Answers;
  Instance instance;  ///< Its bodies still have their dangling rows.
  Count answers;
};

/// A query bound to its data and counted: all that is known before any goal is.
struct BoundQuery {
  Query query;
  std::shared_ptr<const Database> database;
  std::vector<Notice> notices;
  Instance instance;                      ///< Its bodies still have their dangling rows.
  std::vector<MatchCounts> match_counts;  ///< The counts of each body of `instance`.
  Classification classification;
  Count answers;
  Count removable;                   ///< The answers that are removed by deleting every unprotected tuple.
  std::vector<Row> unjoined_tuples;  ///< For each relation, the number of its tuples that are in no match.
  std::vector<Side> sides;
};

BoundQuery bind_query(Query query, std::shared_ptr<const Database> database, const Control& control);
/// Forbids deleting these tuples, and classifies again.
void protect(BoundQuery& input, const std::vector<TupleId>& tuples, const Control& control);

/// The atoms of a body in which some match has a tuple that may be deleted.
std::vector<std::uint32_t> deletable_atoms(const BoundQuery& input, std::size_t body);
/// Whether the costs vary and the query is not known to be polynomial. An exact solution along the tree is
/// then a knapsack, whose time grows with the size of the costs.
bool is_pseudo_polynomial(const BoundQuery& input);

}  // namespace delprop
