#pragma once

#include "data/export/deleted_rows.h"

namespace delprop::data {

/// Follows the deletions through shared sources and foreign keys. Throws Fault if they reach a protected
/// row, and warns of any other row that they would take or leave dangling. Sorts `deleted` so that a table
/// comes before those that it refers to.
void guard_export(const Database& database, std::vector<DeletedRows>& deleted, std::vector<Notice>& notices,
                  const Control& control);

}  // namespace delprop::data
