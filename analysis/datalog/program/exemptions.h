#pragma once

#include <string_view>
#include <vector>

#include "analysis/datalog/syntax/syntax.h"

namespace delprop {

/// The names of the queries that a comment `delprop: allow np-hard` exempts. It speaks of the statement that
/// it stands in or ends the line of, and otherwise of the next one.
std::vector<std::string_view> exempt_queries(std::string_view text, const Syntax& syntax);

}  // namespace delprop
