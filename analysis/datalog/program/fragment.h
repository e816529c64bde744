// Handles a fragment: one file of a larger Soufflé program, which uses macros, types and relations that other
// files define. What looks like an error in it may be none, so `check` only gives a hint. A solve must still
// warn of what it did not read.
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

/// Warnings on what Soufflé would read differently in `statements`, which are those that a query depends on.
std::vector<Diagnostic> find_caveats(std::string_view text, const Syntax& syntax, const Catalog& catalog,
                                     const std::vector<const Statement*>& statements);

}  // namespace delprop
