#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// Warns of each atom whose relation the file knows nothing of, and whose name is close to one that it does.
/// Such a relation is legal: its rows would come from a file of that name.
void check_spelling(const Catalog& catalog, const std::vector<Statement>& statements,
                    std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
