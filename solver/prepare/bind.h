#pragma once

#include <vector>

#include "analysis/model/query.h"
#include "data/load/database.h"
#include "solver/join/instance.h"

namespace delprop {

/// Binds each rule to the data. The instance shares the database's columns, so it must not outlive them.
Instance bind_query(const Query& query, const Database& database, std::vector<Notice>& notices);

/// A whole table as an atom whose variable i is column i.
BoundAtom table_atom(const Table& table);

/// The first TupleId of each relation, and after those the number of tuples.
std::vector<TupleId> first_tuples(const Query& query, const Database& database);

}  // namespace delprop
