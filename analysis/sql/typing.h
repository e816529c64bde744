// As much of an expression's type as can be told without running it.
#pragma once

#include <map>

#include "analysis/sql/statement.h"
#include "analysis/sql/value.h"

namespace delprop::sql {

using BoundColumns = std::map<const Node*, Value>;

Typing typing_of(const Node& expression, const BoundColumns& columns, Dialect dialect);

}  // namespace delprop::sql
