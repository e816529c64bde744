#pragma once

#include "analysis/datalog/syntax/statement.h"
#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// Whether a space goes before token `i` of a sound statement, given without its comments, when it shares a
/// line with the token before.
bool takes_space(const TokenRun& tokens, std::size_t i, StatementKind kind);

}  // namespace delprop
