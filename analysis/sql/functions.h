// The little that must be known of functions, which the database itself evaluates.
#pragma once

#include <optional>

#include "analysis/sql/statement.h"

namespace delprop::sql {

/// What is special about the function that is called, or nothing if it is a plain function of its arguments.
std::optional<FunctionKind> function_kind(const Node& call, const Schema& schema);

/// The kind of a call within the expression, outside any subquery. It gives nothing if there is no such call,
/// or if the text cannot be parsed.
std::optional<FunctionKind> kind_of_expression(const std::string& expression, const Schema& schema);

}  // namespace delprop::sql
