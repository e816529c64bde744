// From tokens, through the parse tree, to a Statement.
#pragma once

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// The result depends on nothing but the tokens, which is why it can be kept across edits.
Statement lower_statement(const TokenRun& tokens, StatementParser& parser);

}  // namespace delprop
