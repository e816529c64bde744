#pragma once

#include <optional>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// The first two neighbouring tokens before `end` that cannot stand together, explained; an `end` past the
/// last token takes in the end of the statement. It may object to rare valid syntax, so it is only for
/// statements known to be wrong.
std::optional<Diagnostic> find_typical_error(const TokenRun& tokens, std::size_t end);

}  // namespace delprop
