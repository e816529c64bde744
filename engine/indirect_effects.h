// The ways in which a deletion can change a query without the query naming the table: a cascade along foreign
// keys, and a function that reads the table.
#pragma once

#include "data/connection.h"

namespace delprop {

struct FoundCascades {
  /// Those that lead from a table that can lose rows to one that the query or a side query reads, less any
  /// that would close a cycle.
  std::vector<Cascade> cascades;
  std::vector<Cascade> cyclic;
  bool changes_query = false;  ///< Some query does not itself join a row to its parent.
};

/// The query must be from SQL, and posed.
FoundCascades find_cascades(const Query& query, data::Connection& connection, const Control& control);

/// Throws Fault if the query calls a function whose definition reads a table that can lose rows.
void refuse_hidden_reads(const Query& query, data::Connection& connection, const Control& control);

}  // namespace delprop
