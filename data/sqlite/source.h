#pragma once

#include "data/source.h"

namespace delprop::data {

/// A table or view of the database, which messages call `name`.
std::shared_ptr<Source> open_sqlite_table(const std::filesystem::path& file, const std::string& name,
                                          const std::string& table);

}  // namespace delprop::data
