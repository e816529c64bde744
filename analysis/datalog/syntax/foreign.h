// What people bring along from Prolog, SQL, C and logic, and how it is written here.
#pragma once

#include <optional>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

/// A sign or a word that begins at token `i`. A few are also parts of valid syntax, so this is only for
/// statements known to be wrong.
std::optional<Diagnostic> find_foreign_sign(const TokenRun& tokens, std::size_t i);

/// An opening that no valid statement has.
std::optional<Diagnostic> find_foreign_opening(const TokenRun& tokens);

}  // namespace delprop
