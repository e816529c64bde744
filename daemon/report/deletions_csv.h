#pragma once

#include <iosfwd>

#include "engine/result.h"

namespace delprop {

/// One line for each deleted tuple. No cell can start a formula in a spreadsheet.
void write_deletions_csv(std::ostream& out, const SolveResult& result);

}  // namespace delprop
