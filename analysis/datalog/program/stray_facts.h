#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// `Q(x) :- R(x, y). S(y).` is valid, but its fact is more likely an atom that a full stop cut off from its
/// rule, and then Q silently means something else.
void check_stray_facts(const Catalog& catalog, const std::vector<Statement>& statements,
                       std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
