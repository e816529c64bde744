// The sources that libduckdb reads. The library is loaded at the first query.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "data/connection.h"
#include "data/table_files.h"

namespace delprop::data {

/// These two recognise a file by its magic bytes, and do not need the library.
bool is_duckdb_file(const std::filesystem::path& path);
bool is_parquet_file(const std::filesystem::path& path);
/// Lists the Parquet files in a folder and below it, sorted. Names that start with `.` or `_` are skipped.
std::vector<std::filesystem::path> parquet_files_in(const std::filesystem::path& folder);

/// Opens a DuckDB file read-only. Messages call it `name`.
std::shared_ptr<Connection> open_duckdb(const std::filesystem::path& path, std::string name);

/// Opens Parquet and text files as the tables of a database. A query can read only the files of the tables
/// that have been described.
std::shared_ptr<Connection> open_table_files(std::string name, std::vector<TableFiles> tables,
                                             Purpose purpose = {});

}  // namespace delprop::data
