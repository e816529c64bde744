#include "data/duckdb/instance.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <random>

#include "base/machine.h"
#include "data/duckdb/library.h"

namespace delprop::data {
namespace {

const DuckDbLibrary& duckdb() {
  return DuckDbLibrary::get();
}

std::shared_ptr<void> owned(void* handle, void (*destroy)(void**)) {
  return {handle, [destroy](void* held) { destroy(&held); }};
}

/// Throws the first line of DuckDB's message, since the others quote delprop's SQL. After a stop, throws
/// Stopped.
[[noreturn]] void throw_duckdb_error(const char* text, const std::stop_token& stop = {}) {
  if (stop.stop_requested()) throw Stopped();
  const std::string_view message = text == nullptr ? "DuckDB failed" : text;
  throw DuckDbError(std::string(message.substr(0, message.find('\n'))));
}

CellKind duckdb_cell_kind(int type) {
  // These are values of duckdb_type. All those from TinyInt to Double are numbers.
  enum { TinyInt = 2, Double = 11, HugeInt = 16, Blob = 18, FixedPoint = 19, UHugeInt = 32, BigNum = 35 };
  const bool is_number = (type >= TinyInt && type <= Double) || type == HugeInt || type == FixedPoint ||
                         type == UHugeInt || type == BigNum;
  if (is_number) return CellKind::Number;
  return type == Blob ? CellKind::Blob : CellKind::Text;
}

/// Passes each row to `on_row`, and returns false if that wants no more.
bool read_chunk(void* chunk, std::span<const CellKind> kinds, const OnRow& on_row) {
  std::vector<const DuckDbString*> texts;
  std::vector<const std::uint64_t*> masks;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    void* vector = duckdb().data_chunk_get_vector(chunk, i);
    texts.push_back(static_cast<const DuckDbString*>(duckdb().vector_get_data(vector)));
    masks.push_back(duckdb().vector_get_validity(vector));
  }
  std::vector<CellView> cells(kinds.size());
  const std::size_t size = duckdb().data_chunk_get_size(chunk);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      const bool is_null = masks[i] != nullptr && (masks[i][row / 64] >> (row % 64) & 1) == 0;
      cells[i] = is_null ? CellView{CellKind::Null, {}} : CellView{kinds[i], texts[i][row].view()};
      // DuckDB prints the sign of a NaN, but takes the two for equal.
      if (cells[i].kind == CellKind::Number && cells[i].text == "-nan") cells[i].text = "nan";
    }
    if (!on_row(cells)) return false;
  }
  return true;
}

/// Returns a fresh temporary path for DuckDB to spill to, since by default it spills beside the user's file.
/// DuckDB creates the folder when it needs it, and removes it.
std::string spill_folder() {
  std::error_code error;
  std::random_device random;
  const auto folder =
      std::filesystem::temp_directory_path(error) / fmt::format("delprop-{:x}{:x}", random(), random());
  return error ? "" : folder.string();
}

}  // namespace

DuckDbInstance::DuckDbInstance(const std::string& path) {
  void* handle = nullptr;
  if (duckdb().create_config(&handle) != 0) throw std::bad_alloc();
  const auto config = owned(handle, duckdb().destroy_config);
  const std::string spill = spill_folder();
  spill_folder_ = std::make_shared<const ScratchPath>(spill);
  const std::initializer_list<std::pair<const char*, std::string>> settings{
      {"access_mode", path.empty() ? "READ_WRITE" : "READ_ONLY"},
      {"autoinstall_known_extensions", "false"},
      {"autoload_known_extensions", "false"},
      {"allow_persistent_secrets", "false"},
      {"enable_external_file_cache", "false"},
      {"temp_directory", spill},
      {"threads", std::to_string(usable_threads())}};
  for (const auto& [name, value] : settings) {
    if (duckdb().set_config(config.get(), name, value.c_str()) != 0)
      throw DuckDbError(fmt::format("DuckDB refused the setting {}", name));
  }
  char* error = nullptr;
  if (duckdb().open_ext(path.c_str(), &handle, config.get(), &error) != 0) {
    const std::shared_ptr<char> held(error, duckdb().free);
    throw_duckdb_error(error);
  }
  database_ = owned(handle, duckdb().close);
  if (duckdb().connect(database_.get(), &handle) != 0) throw_duckdb_error(nullptr);
  connection_ = owned(handle, duckdb().disconnect);
}

void DuckDbInstance::confine(const std::vector<std::string>& files) {
  execute("SET allowed_paths = " + duckdb_list(files));
  execute("SET enable_external_access = false");
  execute("SET lock_configuration = true");
}

std::shared_ptr<void> DuckDbInstance::prepare(const std::string& sql) const {
  void* handle = nullptr;
  const int status = duckdb().prepare(connection_.get(), sql.c_str(), &handle);
  auto statement = owned(handle, duckdb().destroy_prepare);
  if (status != 0) throw_duckdb_error(duckdb().prepare_error(handle));
  return statement;
}

void DuckDbInstance::execute(const std::string& sql, const std::stop_token& stop) {
  run(prepare(sql).get(), {}, {}, stop);
}

void DuckDbInstance::query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop) {
  const auto statement = prepare(sql);
  if (duckdb().prepared_statement_type(statement.get()) != DuckDbLibrary::kSelectStatement)
    throw DuckDbError("the statement is no SELECT, and delprop only reads");
  // DuckDB spells the values itself, on all its threads.
  std::vector<CellKind> kinds;
  std::vector<std::string> casts;
  for (std::size_t i = 0; i < duckdb().prepared_statement_column_count(statement.get()); ++i) {
    kinds.push_back(duckdb_cell_kind(duckdb().prepared_statement_column_type(statement.get(), i)));
    casts.push_back(kinds[i] == CellKind::Blob ? fmt::format("lower(hex(#{}))", i + 1)
                                               : fmt::format("CAST(#{} AS VARCHAR)", i + 1));
  }
  run(prepare(fmt::format("SELECT {} FROM ({}\n)", fmt::join(casts, ", "), sql)).get(), kinds, on_row, stop);
}

void DuckDbInstance::run(void* statement, std::span<const CellKind> kinds, const OnRow& on_row,
                         const std::stop_token& stop) {
  void* handle = nullptr;
  const int status =
      (on_row ? duckdb().pending_prepared_streaming : duckdb().pending_prepared)(statement, &handle);
  const auto pending = owned(handle, duckdb().destroy_pending);
  if (status != 0) throw_duckdb_error(duckdb().pending_error(handle), stop);
  // The callback is registered only here, since the start of a query clears an earlier interrupt.
  const std::stop_callback interrupt(stop, [this] { duckdb().interrupt(connection_.get()); });
  DuckDbResult result;
  const std::unique_ptr<DuckDbResult, void (*)(DuckDbResult*)> held(&result, duckdb().destroy_result);
  if (duckdb().execute_pending(pending.get(), &result) != 0)
    throw_duckdb_error(duckdb().result_error(&result), stop);
  while (void* chunk = on_row ? duckdb().fetch_chunk(result) : nullptr) {
    if (!read_chunk(owned(chunk, duckdb().destroy_data_chunk).get(), kinds, on_row)) return;
  }
  // A stream that fails just ends, so the error has to be asked for.
  if (const char* error = duckdb().result_error(&result); error != nullptr || stop.stop_requested())
    throw_duckdb_error(error, stop);
}

std::string duckdb_list(const std::vector<std::string>& texts) {
  std::vector<std::string> literals(texts.size());
  std::ranges::transform(texts, literals.begin(),
                         [](const std::string& text) { return standard_literal({CellKind::Text, text}); });
  return fmt::format("[{}]", fmt::join(literals, ", "));
}

}  // namespace delprop::data
