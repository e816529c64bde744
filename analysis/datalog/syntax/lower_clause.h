#pragma once

#include <string_view>

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// Takes a `rule` or a `fact`, and reports the faults that need no other statement to be seen.
Clause lower_clause(const ParseNode& root, std::string_view text, std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
