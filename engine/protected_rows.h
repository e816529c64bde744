#pragma once

#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// Protects the tuples that each text names. Each text must be one that `parse_named_tuple` accepts. Throws
/// Fault if a text names no tuple, since the row that was meant would then be open to deletion.
void protect_rows(Database& database, const Query& query, const std::vector<std::string>& texts);

}  // namespace delprop
