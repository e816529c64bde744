#pragma once

#include <string>

#include "data/link/link.h"

namespace delprop::data {

/// The name of the link's table in a script. For a text file it is the `name` option, or else the file's
/// stem.
std::string table_name(const Link& link);

/// Writes the statements that delete exactly these ascending rows of the link's last scan. The number of
/// passes that they make over the table does not grow with the rows, unless the engine cannot list rows in a
/// DELETE.
std::string delete_statements(const Link& link, const RowNumbers& rows, const Control& control);

}  // namespace delprop::data
