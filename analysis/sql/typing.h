// Infers as much of an expression's type as can be told without running it. The type decides only whether
// delprop may join by itself; where it is Unknown, the database joins.
#pragma once

#include <map>

#include "analysis/plan/expr.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

/// The types of the parts of an expression that are bound already. Its columns are among them.
using OperandTypes = std::map<const Node*, plan::Typing>;

plan::Typing typing_of(const Node& expression, const OperandTypes& operands, const Dialect& dialect);

}  // namespace delprop::sql
