#pragma once

#include <vector>

#include "analysis/datalog/program/draft.h"

namespace delprop {

/// Gives each variable and each undeclared column the type of the declared columns that it joins or is
/// compared with, and reads the constants that meet numbers as numbers.
void infer_types(Draft& draft, const Definition& head, std::vector<Diagnostic>& errors);

}  // namespace delprop
