#pragma once

#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// Protects the tuples that show the values of each text, as `parse_named_tuple` reads it. Throws Fault if
/// one names nothing, since the row that was meant would then be open to deletion.
void protect_rows(Database& database, const Query& query, const std::vector<std::string>& texts);

}  // namespace delprop
