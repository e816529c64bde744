// A file of a larger Soufflé program uses macros, types and relations that other files define. What looks
// like a fault in it may be none, so `check` only hints at it. A solve must still say what it did not read.
#pragma once

#include <string_view>
#include <vector>

#include "analysis/datalog/program/catalog.h"
#include "analysis/datalog/syntax/syntax.h"

namespace delprop {

/// Whether the file shows signs of being part of a larger program.
bool is_fragment(const Syntax& syntax, const Catalog& catalog);

/// In a fragment, turns the errors and warnings that a macro, a conditional or another file may explain into
/// hints, one for each cause.
void soften_diagnostics(std::string_view text, const Syntax& syntax, std::vector<Diagnostic>& diagnostics);

/// Warnings on what Soufflé would read otherwise in the statements that a query rests on.
std::vector<Diagnostic> find_caveats(std::string_view text, const Syntax& syntax, const Catalog& catalog,
                                     const std::vector<const Statement*>& statements);

}  // namespace delprop
