#pragma once

#include <string>

#include "data/link/link.h"

namespace delprop::data {

/// The name of the link's table in a script. A text file's is that of the file.
std::string table_name(const Link& link);

/// The statements that delete just these ascending rows of the link's last scan. They take a number of passes
/// over the table that does not grow with the rows, unless the engine has no way to list rows in a DELETE.
std::string delete_statements(const Link& link, const RowNumbers& rows, const Control& control);

}  // namespace delprop::data
