#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// Warns of each atom whose relation the file does not define, if its name is close to that of a defined one.
/// This is no error, since the relation's rows could come from a file of that name.
void check_spelling(const Catalog& catalog, const std::vector<Statement>& statements,
                    std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
