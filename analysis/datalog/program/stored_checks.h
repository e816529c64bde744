#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// Reports what is wrong with the file's declarations, inputs and facts.
void check_stored(const Catalog& catalog, const std::vector<Statement>& statements,
                  std::vector<Diagnostic>& diagnostics);

/// The error for a constant that is not a number, in a numeric column that `place` describes.
Diagnostic not_a_number(std::string_view constant, std::string_view place, Span span);

/// The diagnostic for an undefined type: a warning if it seems a typo, and else a hint, since another file
/// may define it.
Diagnostic unknown_type(const Name& type);

}  // namespace delprop
