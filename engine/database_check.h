// Has the database check a result. It runs the user's statement as written, and again with the deleted rows
// hidden. That shares nothing with how delprop joins and counts, so it catches any difference of meaning.
#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// What delprop has counted for one query: the one that was solved, or one of its side queries.
struct CountedQuery {
  const Query* query = nullptr;
  Decimal before;
  Decimal removed;
};

struct DatabaseCheck {
  const Database& data;  ///< The rows that were read, with the relations of the counted queries.
  const std::vector<RelationDeletions>& deletions;
  const std::vector<Cascade>& cascades;  ///< The rows that these cascades would delete are hidden too.
  std::shared_ptr<data::Connection> connection;
  std::chrono::duration<double> time_limit;

  /// Compares the counts, of which the first is the solved query's, with the database's. Returns nothing if
  /// they agree, and throws Fault if they do not. If the database cannot check them, returns a notice that
  /// says why.
  std::optional<Notice> run(const std::vector<CountedQuery>& counts, const Control& control) const;
};

}  // namespace delprop
