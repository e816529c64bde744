// Lineage says which deletable rows each answer rests on. A database works it out, so the database's own
// rules decide what joins, what is equal and what a term comes to.
//
// The solver then gets an ordinary query. Each join of the user's becomes a protected relation that lists its
// matches, as the numbers of their deletable rows, and a rule that joins that list to the deletable tables:
//
//   Q(...) :- matches(r1, r2, weight), customer(..., r1), supplier(..., r2).
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/decimal.h"
#include "data/load/database.h"

namespace delprop {

/// A query for the solver, and its data. The user's relations keep their numbers, and the lists follow them.
struct Lineage {
  Query query;
  std::shared_ptr<Database> database;
};

/// The matches of one join. Matches that have the same rows and the same answer are listed as one.
struct MatchList {
  std::vector<RelationId> relations;   ///< The table of each deletable row of a match.
  std::vector<std::vector<Row>> rows;  ///< A column for each of those tables, with a row for each match.
  /// The number of each match's answer. If this is unset, each match counts by itself.
  std::optional<std::vector<Row>> answers;
  /// What each match adds, or each answer if there are `answers`. If this is empty, each adds 1.
  std::vector<Decimal> weights;
  Row size = 0;
};

class LineageBuilder {
 public:
  /// Reads the query's tables. The options must choose no rows of those that are protected.
  LineageBuilder(const Query& query, const LoadOptions& options, const Control& control);

  const Database& database() const { return *database_; }
  /// Adds the matches as a rule of the query, or of the side query at index `side` if that is given.
  void add(const MatchList& matches, std::optional<std::size_t> side = {});
  Lineage finish();

 private:
  /// Adds a protected relation of `size` rows, whose columns are `numbers` and then any `weights`. Returns an
  /// atom of it whose variables are new to the rule.
  Atom add_list(Row size, std::vector<std::vector<Row>> numbers, const std::vector<Decimal>& weights,
                Rule& rule);

  Query query_;
  std::shared_ptr<Database> database_;
};

/// Makes the options choose no rows of the query's protected tables.
void skip_protected_tables(const Query& query, LoadOptions& options);

}  // namespace delprop
