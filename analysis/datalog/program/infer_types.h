// Type inference by unification. Columns and variables are the nodes of a union-find structure; those that
// are joined or compared form one set, which takes its type from the declared columns that it meets.
#pragma once

#include <vector>

#include "analysis/datalog/program/draft.h"

namespace delprop {

/// Gives each variable and each undeclared column the type of the declared columns that it joins or is
/// compared with, and reads the constants that meet numbers as numbers. The draft must have a rule.
void infer_types(Draft& draft, const Definition& head, std::vector<Diagnostic>& errors);

}  // namespace delprop
