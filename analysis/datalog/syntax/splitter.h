// Finds where each statement ends before any is parsed. That is what keeps a half-typed statement from hiding
// its neighbours, and what lets an edit reparse only the statements that it touches.
#pragma once

#include <cstddef>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// How many of the tokens belong to the first statement; at least one. There must be some tokens, and no
/// comments among them. In a component, a `}` that closes nothing else is a statement of its own.
std::size_t first_statement_length(const TokenRun& tokens, bool in_component);

}  // namespace delprop
