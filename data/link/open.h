// The one place that picks a kind of database from a path or an address.
#pragma once

#include "data/folder/folder.h"

namespace delprop::data {

/// A relative path starts from `base`. Throws Fault or Stopped.
std::shared_ptr<Connection> open_database(const std::string& location, const std::filesystem::path& base,
                                          const Control& control, const Purpose& purpose = {});
/// Whether the file holds one table, and is read by opening it as a database.
bool is_table_file(const std::filesystem::path& file);

/// Without "." and "..", unless a symbolic link makes that another file.
std::filesystem::path tidied(const std::filesystem::path& path);

}  // namespace delprop::data
