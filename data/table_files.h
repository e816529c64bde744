// The files of a folder, as the tables of a database.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/model/schema.h"
#include "data/input_options.h"

namespace delprop::data {

/// What a database will be asked for. Only a folder of files makes use of this.
struct Purpose {
  /// The tables that will be read, or nothing if any may be. If one is Parquet, DuckDB reads the folder, and
  /// else SQLite does.
  std::optional<std::vector<TableName>> tables;
  /// False if only the schema matters; a text file's types are then guessed from its top.
  bool reads_rows = true;
  bool wants_duckdb = false;
  std::set<std::string> names;                 ///< The names that the query uses, in lower case.
  std::map<std::string, InputOptions> inputs;  ///< The options of each table, by its name.
};

struct TableFiles {
  std::string table;
  std::filesystem::path path;  ///< A Parquet file or a folder of them, unless `is_text`.
  bool is_text = false;
  InputOptions options;
};

/// Returns advice on a table that the folder does not offer, if it holds a file of that name in another
/// format. Otherwise returns an empty text.
std::string advice_on_missing_file(const std::filesystem::path& folder, const TableName& table);

}  // namespace delprop::data
