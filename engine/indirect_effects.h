// The ways in which a deletion can change a query without the query naming the table: a cascade along foreign
// keys, and a function that reads the table.
#pragma once

#include "data/connection.h"

namespace delprop {

/// A foreign key whose ON DELETE action may change the query, but is not counted.
struct UnfollowedKey {
  ForeignKey key;
  std::string reason;  ///< A clause that says why, without a full stop.
};

struct FoundCascades {
  /// The cascades that lead from a deletable table to one that the query or a side query reads.
  std::vector<Cascade> cascades;
  std::vector<UnfollowedKey> unfollowed;
  bool changes_query = false;  ///< Some query does not itself join a row to its parent.
};

/// Finds the cascades by which a deletion can reach the query, which must be from SQL, and posed.
FoundCascades find_cascades(const Query& query, data::Connection& connection, const Control& control);

/// Throws Fault if the query calls a function whose definition reads a table that can lose rows, directly or
/// through views and other functions.
/// Where dynamic SQL hides what is read, it adds a warning.
void refuse_hidden_reads(const Query& query, data::Connection& connection, std::vector<Notice>& notices,
                         const Control& control);

}  // namespace delprop
