#pragma once

#include <vector>

#include "analysis/model/query.h"
#include "base/control.h"
#include "data/load/database.h"
#include "solver/join/instance.h"

namespace delprop {

/// Binds the query to the data. Returns its instance, followed by one for each side query, all with the same
/// tuple ids. The instances borrow the database's columns, so they must not outlive it. Atoms that are added
/// to list an expression's values get protected tuples, numbered after those of the tables.
std::vector<Instance> bind_queries(const Query& query, const Database& database, std::vector<Notice>& notices,
                                   const Control& control);

/// The relations in the query's own bodies, in ascending order.
std::vector<RelationId> joined_relations(const Query& query);

/// A whole table as an atom whose variable i is column i.
BoundAtom table_atom(const Table& table);

/// The first TupleId of each relation, and after those the number of tuples.
std::vector<TupleId> first_tuples(const Query& query, const Database& database);

}  // namespace delprop
