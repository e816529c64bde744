// Says what is wrong with a statement, in terms of the errors that people commonly make.
#pragma once

#include <optional>
#include <string>

#include "analysis/datalog/syntax/token_run.h"

namespace delprop {

Diagnostic syntax_error(std::string message, Span span, std::vector<Fix> fixes = {});
/// A syntax error with a fix that replaces the span by `replacement`, which may be empty.
Diagnostic replacement_error(std::string message, Span span, std::string_view replacement);

/// The first error that shows in the tokens alone and makes parsing pointless, such as an exceeded limit, a
/// stray character, or an unclosed string or bracket.
std::optional<Diagnostic> find_token_error(const TokenRun& tokens);

/// The diagnostic for a statement that the parser first rejected at `place`.
Diagnostic explain_syntax_error(const TokenRun& tokens, Span place);

}  // namespace delprop
