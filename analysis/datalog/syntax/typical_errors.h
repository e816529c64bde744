#pragma once

#include <optional>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// Looks among the first `end` tokens for two neighbours that cannot stand together, and explains the first
/// such pair. An `end` of `tokens.size() + 1` also checks how the statement ends. This may object to rare
/// valid syntax, so call it only for a statement known to be wrong.
std::optional<Diagnostic> find_typical_error(const TokenRun& tokens, std::size_t end);

}  // namespace delprop
