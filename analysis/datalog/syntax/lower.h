// From tokens, through the parse tree, to a Statement.
#pragma once

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// Parses the tokens of one statement, given without comments. A syntax error yields a broken Statement with
/// a diagnostic. The result depends on no other statement, which is why it can be kept across edits.
Statement lower_statement(const TokenRun& tokens, StatementParser& parser);

}  // namespace delprop
