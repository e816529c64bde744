// Recognises aggregates, set-returning functions and volatile functions. The database evaluates every
// function, so nothing more needs to be known of one.
#pragma once

#include <optional>

#include "analysis/sql/statement.h"

namespace delprop::sql {

/// The kind of the function that is called, or nothing if it is a plain function of its arguments.
std::optional<FunctionKind> function_kind(const Node& call, const Schema& schema);

/// The `function_kind` of some call that has one in the SQL expression, outside any subquery. Returns nothing
/// if there is no such call, or if the text cannot be parsed.
std::optional<FunctionKind> kind_of_expression(const std::string& expression, const Schema& schema);

}  // namespace delprop::sql
