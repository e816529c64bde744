// The sources that libduckdb reads. It is loaded at the first query.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "data/connection.h"
#include "data/table_files.h"

namespace delprop::data {

/// Tells by the file's first bytes, so it does not need the library.
bool is_duckdb_file(const std::filesystem::path& path);
bool is_parquet_file(const std::filesystem::path& path);
/// The Parquet files in a folder and below it, in order, without those that writers hide.
std::vector<std::filesystem::path> parquet_files_in(const std::filesystem::path& folder);

/// `name` is for messages.
std::shared_ptr<Connection> open_duckdb(const std::filesystem::path& path, std::string name);

/// Only the files of the tables that have been described can be read.
std::shared_ptr<Connection> open_table_files(std::string name, std::vector<TableFiles> tables,
                                             Purpose purpose = {});

}  // namespace delprop::data
