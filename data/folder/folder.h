// A folder as a database: table t is t.csv, t.tsv, t.parquet or a folder t/ of Parquet files.
#pragma once

#include "data/connection.h"
#include "data/table_files.h"

namespace delprop::data {

std::shared_ptr<Connection> open_folder(const std::filesystem::path& folder, const Purpose& purpose);

}  // namespace delprop::data
