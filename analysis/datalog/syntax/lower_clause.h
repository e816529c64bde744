#pragma once

#include <string_view>

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// Converts the parse tree of a `rule` or a `fact` to a Clause. Adds to `diagnostics` the errors that can be
/// found without looking at other statements.
Clause lower_clause(const ParseNode& root, std::string_view text, std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
