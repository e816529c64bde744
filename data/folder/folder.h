// A folder as a database: table t is t.csv, t.tsv, t.parquet or a folder t/ of Parquet files.
#pragma once

#include "data/connection.h"

namespace delprop::data {

/// What a database will be asked for.
struct Purpose {
  /// If unknown, all of them. If one is Parquet, DuckDB reads a folder, and else SQLite does.
  std::optional<std::vector<TableName>> tables;
  /// False if only the schema matters; a text file's types are then guessed from its top.
  bool reads_rows = true;
};

std::shared_ptr<Connection> open_folder(const std::filesystem::path& folder, const Purpose& purpose);

}  // namespace delprop::data
