#pragma once

#include <vector>

#include "analysis/datalog/syntax/parse_tree.h"
#include "analysis/datalog/syntax/statement.h"

namespace delprop {

std::vector<Mention> find_mentions(const ParseNode& root, std::string_view text);
/// Guesses from its tokens which names a statement mentions, for when it does not parse.
std::vector<Mention> guess_mentions(const TokenRun& tokens, StatementKind kind);

}  // namespace delprop
