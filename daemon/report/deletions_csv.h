#pragma once

#include <iosfwd>

#include "engine/result.h"

namespace delprop {

/// Writes a header and a line for each deleted tuple. Cells are escaped so that none starts a formula in a
/// spreadsheet.
void write_deletions_csv(std::ostream& out, const SolveResult& result);

}  // namespace delprop
