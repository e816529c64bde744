#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// Warns of a fact that seems to be an atom cut off from the rule before it. `Q(x) :- R(x, y). S(y).` is
/// valid, but the first full stop was probably meant as a comma, and Q silently means something else.
void check_stray_facts(const Catalog& catalog, const std::vector<Statement>& statements,
                       std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
