#pragma once

#include "analysis/datalog/syntax/statement.h"
#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// Whether a space goes between tokens `i - 1` and `i` when they share a line. `tokens` is a statement that
/// parses, without its comments.
bool takes_space(const TokenRun& tokens, std::size_t i, StatementKind kind);

}  // namespace delprop
