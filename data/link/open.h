// The one place that picks a kind of database from a path or an address.
#pragma once

#include "data/folder/folder.h"

namespace delprop::data {

/// Opens the database at a path or an address. A relative path starts from `base`. Throws Fault or Stopped.
std::shared_ptr<Connection> open_database(const std::string& location, const std::filesystem::path& base,
                                          const Control& control, const Purpose& purpose = {});
/// Whether the file holds one table, and is read by opening it as a database.
bool is_table_file(const std::filesystem::path& file);

/// Removes "." and ".." from the path, unless a symbolic link would make the result another file.
std::filesystem::path normalized_path(const std::filesystem::path& path);

}  // namespace delprop::data
