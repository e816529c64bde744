// Says what is wrong with a statement, in terms of the errors that people commonly make.
#pragma once

#include <optional>
#include <string>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

Diagnostic syntax_error(std::string message, Span span, std::vector<Fix> fixes = {});
/// With the fix that puts `replacement`, which may be empty, in the span's place.
Diagnostic replacement_error(std::string message, Span span, std::string_view replacement);

/// A fault that makes parsing pointless: a limit passed, a stray character, an open string or bracket.
std::optional<Diagnostic> find_token_error(const TokenRun& tokens);

/// Words the error for a statement that the parser first rejected at `place`.
Diagnostic explain_syntax_error(const TokenRun& tokens, Span place);

}  // namespace delprop
