#include "data/duckdb/library.h"

#include <cstdlib>
#include <filesystem>

namespace delprop::data {
namespace {

std::vector<std::string> duckdb_places() {
  if (const char* given = std::getenv("DELPROP_LIBDUCKDB"); given != nullptr && *given != '\0')
    return {given};
  std::error_code error;
  const auto lib = std::filesystem::read_symlink("/proc/self/exe", error).parent_path().parent_path() / "lib";
  if (error) return {"libduckdb.so"};
  return {lib / "delprop/libduckdb.so", lib / "libduckdb.so", "libduckdb.so"};
}

}  // namespace

const DuckDbLibrary& DuckDbLibrary::get() {
  static const DuckDbLibrary loaded{
      .library = {
          duckdb_places(), "a Parquet or DuckDB file",
          "get DuckDB's C library, 1.4 or later, from https://duckdb.org/install or with `npm install "
          "@duckdb/node-bindings`, and set DELPROP_LIBDUCKDB to the path of its libduckdb.so"}};
  return loaded;
}

}  // namespace delprop::data
