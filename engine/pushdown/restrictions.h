#pragma once

#include <string>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop {

/// For each relation, a condition that its database can test and that every row in a match meets: its
/// filters, and that it joins. Empty where there is none.
std::vector<std::string> restrictions(const Query& query, Dialect dialect);

}  // namespace delprop
