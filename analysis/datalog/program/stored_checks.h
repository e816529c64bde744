#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// The faults of declarations, inputs and facts.
void check_stored(const Catalog& catalog, const std::vector<Statement>& statements,
                  std::vector<Diagnostic>& diagnostics);

/// The error for a constant that is no number, in a place that needs one.
Diagnostic not_a_number(std::string_view constant, std::string_view place, Span span);

/// A warning for a typo, and a hint for a type that another file may define.
Diagnostic unknown_type(const Name& type);

}  // namespace delprop
