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

/// DuckDB's layout of a string in a vector. A string of up to 12 bytes lies within the struct.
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

  /// Loads the library at the first call. Throws Fault if it is not installed.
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
  // The functions below define and run a table function.
  DELPROP_DUCKDB(void*, create_table_function);
  DELPROP_DUCKDB(void, destroy_table_function, void** function);
  DELPROP_DUCKDB(void, table_function_set_name, void* function, const char* name);
  DELPROP_DUCKDB(void, table_function_set_extra_info, void* function, void* extra, void (*destroy)(void*));
  DELPROP_DUCKDB(void, table_function_set_bind, void* function, void (*bind)(void* info));
  DELPROP_DUCKDB(void, table_function_set_init, void* function, void (*init)(void* info));
  DELPROP_DUCKDB(void, table_function_set_function, void* function, void (*scan)(void* info, void* chunk));
  DELPROP_DUCKDB(void, table_function_supports_projection_pushdown, void* function, bool pushdown);
  DELPROP_DUCKDB(int, register_table_function, void* connection, void* function);
  DELPROP_DUCKDB(void*, create_logical_type, int type);
  DELPROP_DUCKDB(void, destroy_logical_type, void** type);
  DELPROP_DUCKDB(void*, bind_get_extra_info, void* info);
  DELPROP_DUCKDB(void, bind_add_result_column, void* info, const char* name, void* type);
  DELPROP_DUCKDB(void, bind_set_cardinality, void* info, Index rows, bool is_exact);
  DELPROP_DUCKDB(void*, init_get_extra_info, void* info);
  DELPROP_DUCKDB(Index, init_get_column_count, void* info);
  DELPROP_DUCKDB(Index, init_get_column_index, void* info, Index column);
  DELPROP_DUCKDB(void, init_set_init_data, void* info, void* data, void (*destroy)(void*));
  DELPROP_DUCKDB(void*, function_get_init_data, void* info);
  DELPROP_DUCKDB(void, function_set_error, void* info, const char* error);
  DELPROP_DUCKDB(Index, vector_size);
  DELPROP_DUCKDB(void, data_chunk_set_size, void* chunk, Index size);
  DELPROP_DUCKDB(void, vector_ensure_validity_writable, void* vector);
  DELPROP_DUCKDB(void, vector_assign_string_element_len, void* vector, Index row, const char* text,
                 Index size);
#undef DELPROP_DUCKDB
};

}  // namespace delprop::data
