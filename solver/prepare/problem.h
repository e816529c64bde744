#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "data/load/database.h"
#include "solver/join/counting.h"

namespace delprop {

/// A query bound to its data and counted: all that is known before any goal is.
struct Problem {
  Query query;
  Database database;
  std::vector<Notice> notices;
  Instance instance;                      ///< With its dangling rows.
  std::vector<MatchCounts> match_counts;  ///< For each body.
  Classification classification;
  Count answers;
  Count removable;  ///< The answers that go when every unprotected tuple does.
  std::vector<Row> unjoined_tuples;
};

Problem prepare_problem(Query query, const LoadOptions& options, const Control& control);

}  // namespace delprop
