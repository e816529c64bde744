#include "data/duckdb/text_function.h"

#include "base/fault.h"
#include "data/duckdb/instance.h"
#include "data/duckdb/library.h"

namespace delprop::data {
namespace {

/// These are values of duckdb_type.
enum class VectorType : int { BigInt = 5, Double = 11, Varchar = 17 };

struct TextFunction {
  std::shared_ptr<const TextTable> table;
  std::string place_column;
};

/// One pass over the file.
struct TextScan {
  const TextTable& table;
  /// The columns that the query reads. The index past the table's last column stands for the line.
  std::vector<std::size_t> columns;
  std::optional<TextCursor> cursor;  ///< Empty until the first rows are asked for.
  std::string scratch;
  bool is_done = false;
};

VectorType vector_type(const TextTable& table, std::size_t column) {
  const SqlType type = column < table.readings.size() ? table.readings[column].type : SqlType::Integer;
  return type == SqlType::Integer ? VectorType::BigInt
         : type == SqlType::Real  ? VectorType::Double
                                  : VectorType::Varchar;
}

template <typename Object>
void delete_object(void* object) {
  delete static_cast<Object*>(object);
}

void bind_text(void* info) {
  const DuckDbLibrary& api = DuckDbLibrary::get();
  const auto& function = *static_cast<const TextFunction*>(api.bind_get_extra_info(info));
  const std::vector<Spelling>& columns = function.table->spellings;
  for (std::size_t i = 0; i <= columns.size(); ++i) {
    void* type = api.create_logical_type(static_cast<int>(vector_type(*function.table, i)));
    api.bind_add_result_column(info, (i < columns.size() ? columns[i].column : function.place_column).c_str(),
                               type);
    api.destroy_logical_type(&type);
  }
  api.bind_set_cardinality(info, function.table->rows, false);
}

void start_text_scan(void* info) {
  const DuckDbLibrary& api = DuckDbLibrary::get();
  auto scan =
      std::make_unique<TextScan>(*static_cast<const TextFunction*>(api.init_get_extra_info(info))->table);
  for (std::size_t i = 0; i < api.init_get_column_count(info); ++i)
    scan->columns.push_back(api.init_get_column_index(info, i));
  api.init_set_init_data(info, scan.release(), delete_object<TextScan>);
}

/// A vector of the chunk that is being filled.
struct OutputVector {
  void* handle;
  void* values;
  std::uint64_t* validity;
  VectorType type;

  void set(std::size_t row, std::string_view cell) const {
    const auto number = read_sql_number(type == VectorType::Varchar ? "" : cell);
    const auto* whole = std::get_if<std::int64_t>(&number);
    if (cell.empty()) {
      validity[row / 64] &= ~(std::uint64_t{1} << row % 64);
    } else if (type == VectorType::Varchar) {
      DuckDbLibrary::get().vector_assign_string_element_len(handle, row, cell.data(), cell.size());
    } else if (type == VectorType::BigInt) {
      static_cast<std::int64_t*>(values)[row] = std::get<std::int64_t>(number);
    } else {
      static_cast<double*>(values)[row] =
          whole != nullptr ? static_cast<double>(*whole) : std::get<double>(number);
    }
  }
};

/// Fills the chunk with the next rows of the file, and returns their number.
std::size_t fill_chunk(TextScan& scan, void* chunk) {
  const DuckDbLibrary& api = DuckDbLibrary::get();
  std::vector<OutputVector> vectors;
  for (const std::size_t column : scan.columns) {
    void* handle = api.data_chunk_get_vector(chunk, vectors.size());
    api.vector_ensure_validity_writable(handle);
    vectors.push_back({handle, api.vector_get_data(handle), api.vector_get_validity(handle),
                       vector_type(scan.table, column)});
  }
  if (!scan.cursor) scan.cursor.emplace(scan.table.path, scan.table.name, scan.table.layout);
  std::size_t row = 0;
  for (const std::size_t size = api.vector_size(); row < size && !scan.is_done; ++row) {
    scan.is_done = !scan.cursor->next();
    if (scan.is_done) break;
    for (std::size_t i = 0; i < vectors.size(); ++i) {
      if (scan.columns[i] < scan.table.readings.size()) {
        vectors[i].set(row, scan.table.value(*scan.cursor, scan.columns[i], scan.scratch));
      } else {
        static_cast<std::int64_t*>(vectors[i].values)[row] = static_cast<std::int64_t>(scan.cursor->line());
      }
    }
  }
  return row;
}

/// DuckDB's callback for the next chunk. It reports each exception as an error, since none may pass through
/// DuckDB.
void scan_text(void* info, void* chunk) {
  const DuckDbLibrary& api = DuckDbLibrary::get();
  auto& scan = *static_cast<TextScan*>(api.function_get_init_data(info));
  try {
    api.data_chunk_set_size(chunk, fill_chunk(scan, chunk));
  } catch (const std::bad_variant_access&) {
    // Every cell of the column was a number when its type was chosen, so the file must have changed.
    api.function_set_error(info, (scan.table.name + " changed while it was being read").c_str());
  } catch (const std::exception& error) {
    api.function_set_error(info, error.what());
  }
}

}  // namespace

void add_text_function(void* connection, const std::string& name, std::shared_ptr<const TextTable> table,
                       const std::string& place_column) {
  const DuckDbLibrary& api = DuckDbLibrary::get();
  void* function = api.create_table_function();
  api.table_function_set_name(function, name.c_str());
  api.table_function_set_extra_info(function, new TextFunction{std::move(table), place_column},
                                    delete_object<TextFunction>);
  api.table_function_set_bind(function, bind_text);
  api.table_function_set_init(function, start_text_scan);
  api.table_function_set_function(function, scan_text);
  api.table_function_supports_projection_pushdown(function, true);
  const int status = api.register_table_function(connection, function);
  api.destroy_table_function(&function);
  if (status != 0) throw DuckDbError("DuckDB refused the function that reads a text file");
}

}  // namespace delprop::data
