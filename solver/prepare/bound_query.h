#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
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
  Instance instance;  ///< With its dangling rows.
  Count answers;
};

/// A query bound to its data and counted: all that is known before any goal is.
struct BoundQuery {
  Query query;
  std::shared_ptr<const Database> database;
  std::vector<Notice> notices;
  Instance instance;                      ///< With its dangling rows.
  std::vector<MatchCounts> match_counts;  ///< For each body.
  Classification classification;
  Count answers;
  Count removable;  ///< The answers that go when every unprotected tuple does.
  std::vector<Row> unjoined_tuples;
  std::vector<Side> sides;
};

BoundQuery bind_query(Query query, std::shared_ptr<const Database> database, const Control& control);
/// Forbids deleting these tuples, and classifies again.
void protect(BoundQuery& input, const std::vector<TupleId>& tuples, const Control& control);

/// The atoms of a body in which some match has a tuple that may be deleted.
std::vector<std::uint32_t> deletable_atoms(const BoundQuery& input, std::size_t body);
/// Whether an exact route would be a knapsack, whose time grows with the digits of the costs.
bool is_pseudo_polynomial(const BoundQuery& input);

}  // namespace delprop
