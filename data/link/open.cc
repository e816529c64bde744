#include "data/link/open.h"

#include <fmt/format.h>

#include "base/address.h"
#include "base/phrases.h"
#include "data/duckdb/open.h"
#include "data/postgres/open.h"
#include "data/sqlite/connection.h"
#include "data/text/input_file.h"
#include "data/trino/open.h"

namespace delprop::data {

std::shared_ptr<Connection> open_database(const std::string& location, const std::filesystem::path& base,
                                          const Control& control, const Purpose& purpose) {
  control.throw_if_stopped();
  if (const auto address = Address::parse(location)) {
    if (address->scheme == "postgresql" || address->scheme == "postgres") return open_postgres(*address);
    if (address->scheme == "trino") return open_trino(*address);
    throw Fault("no kind of database has the address " + address->shown + "; use postgresql:// or trino://");
  }
  const std::filesystem::path path = normalized_path(base / location);
  if (is_foreign_address(location) && !FileStamp::of(path).exists()) {
    throw Fault(
        fmt::format("{} is no file, and no address in the form that delprop takes; write "
                    "postgresql://USER@HOST:PORT/DATABASE or trino://USER@HOST:PORT/CATALOG/SCHEMA",
                    quoted_text(without_password(location))));
  }
  if (is_table_file(path)) return open_table_files(path, {{path.stem(), path}});
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
    return open_folder(path, purpose);
  if (is_duckdb_file(path)) return open_duckdb(path, path);
  return open_sqlite(path, path);
}

bool is_table_file(const std::filesystem::path& file) {
  return file.extension() == ".parquet" || is_parquet_file(file);
}

std::filesystem::path normalized_path(const std::filesystem::path& path) {
  const std::filesystem::path normal = path.lexically_normal();
  return FileStamp::of(normal) == FileStamp::of(path) ? normal : path;
}

}  // namespace delprop::data
