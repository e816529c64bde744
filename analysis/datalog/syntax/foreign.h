// Recognises notation from Prolog, SQL, C and logic in a Datalog file, and suggests the Datalog spelling.
#pragma once

#include <optional>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// The error for a foreign sign or word, such as `&&` or `not`, that begins at token `i`. A few of these also
/// occur in valid syntax, so call this only for a statement known to be wrong.
std::optional<Diagnostic> find_foreign_sign(const TokenRun& tokens, std::size_t i);

/// The error for a statement that opens as no valid one does, such as with `--`, `?-` or `SELECT`.
std::optional<Diagnostic> find_foreign_opening(const TokenRun& tokens);

}  // namespace delprop
