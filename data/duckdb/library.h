// The part of DuckDB's stable C API that delprop calls. It is declared here because no distribution packages
// duckdb.h; handles are opaque pointers.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/shared_library.h"

namespace delprop::data {

struct DuckDbResult {
  std::array<void*, 6> opaque{};
};

/// A text in a vector; a short one lies within the struct.
struct DuckDbString {
  std::uint32_t size;
  std::array<char, 4> prefix;
  const char* elsewhere;

  std::string_view view() const {
    constexpr std::uint32_t kMostWithin = 12;
    return {size <= kMostWithin ? reinterpret_cast<const char*>(this) + sizeof size : elsewhere, size};
  }
};

struct DuckDbLibrary {
  using Index = std::uint64_t;
  static constexpr int kSelectStatement = 1;

  /// Throws Fault if it is not installed.
  static const DuckDbLibrary& get();

  template <typename Signature>
  Signature* find(const char* name) const {
    return reinterpret_cast<Signature*>(library.function(name));
  }

  SharedLibrary library;
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define DELPROP_DUCKDB(Result, name, ...) \
  Result (*name)(__VA_ARGS__) = find<Result(__VA_ARGS__)>("duckdb_" #name)
  // A status is 0 for success.
  DELPROP_DUCKDB(int, create_config, void** config);
  DELPROP_DUCKDB(int, set_config, void* config, const char* name, const char* value);
  DELPROP_DUCKDB(void, destroy_config, void** config);
  DELPROP_DUCKDB(int, open_ext, const char* path, void** database, void* config, char** error);
  DELPROP_DUCKDB(void, close, void** database);
  DELPROP_DUCKDB(void, free, void* memory);
  DELPROP_DUCKDB(int, connect, void* database, void** connection);
  DELPROP_DUCKDB(void, disconnect, void** connection);
  DELPROP_DUCKDB(void, interrupt, void* connection);
  DELPROP_DUCKDB(int, prepare, void* connection, const char* sql, void** statement);
  DELPROP_DUCKDB(const char*, prepare_error, void* statement);
  DELPROP_DUCKDB(void, destroy_prepare, void** statement);
  DELPROP_DUCKDB(int, prepared_statement_type, void* statement);
  DELPROP_DUCKDB(Index, prepared_statement_column_count, void* statement);
  DELPROP_DUCKDB(int, prepared_statement_column_type, void* statement, Index column);
  DELPROP_DUCKDB(int, pending_prepared, void* statement, void** pending);
  DELPROP_DUCKDB(int, pending_prepared_streaming, void* statement, void** pending);
  DELPROP_DUCKDB(const char*, pending_error, void* pending);
  DELPROP_DUCKDB(int, execute_pending, void* pending, DuckDbResult* result);
  DELPROP_DUCKDB(void, destroy_pending, void** pending);
  DELPROP_DUCKDB(const char*, result_error, DuckDbResult* result);
  DELPROP_DUCKDB(void, destroy_result, DuckDbResult* result);
  DELPROP_DUCKDB(void*, fetch_chunk, DuckDbResult result);
  DELPROP_DUCKDB(void, destroy_data_chunk, void** chunk);
  DELPROP_DUCKDB(Index, data_chunk_get_size, void* chunk);
  DELPROP_DUCKDB(void*, data_chunk_get_vector, void* chunk, Index column);
  DELPROP_DUCKDB(void*, vector_get_data, void* vector);
  DELPROP_DUCKDB(std::uint64_t*, vector_get_validity, void* vector);
#undef DELPROP_DUCKDB
};

}  // namespace delprop::data
