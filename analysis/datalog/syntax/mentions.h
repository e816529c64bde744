#pragma once

#include <vector>

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// Every name in a parsed statement, in order, with the role that it plays there.
std::vector<Mention> find_mentions(const ParseNode& root, std::string_view text);
/// Guesses the names and their roles from the tokens of a statement that does not parse.
std::vector<Mention> guess_mentions(const TokenRun& tokens, StatementKind kind);

}  // namespace delprop
