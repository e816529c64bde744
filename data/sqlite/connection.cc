#include "data/sqlite/connection.h"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <utility>

#include "data/text/input_file.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

constexpr int kLockWaitMilliseconds = 200;
constexpr int kStepsBetweenStopChecks = 10'000;

/// The path of a database's journal or log. SQLite keeps those beside the file that a symbolic link leads to.
std::string file_beside(const std::filesystem::path& database, const char* suffix) {
  std::error_code ignored;
  return std::filesystem::canonical(database, ignored).string() + suffix;
}

/// Throws Fault if the database, or a journal beside it, is not a regular file. SQLite opens journals by
/// itself, and would wait for ever on a pipe.
void require_regular_files(const std::filesystem::path& file, const std::string& name) {
  const InputFile database(file, name);
  for (const char* suffix : {"-journal", "-wal", "-shm"}) {
    if (std::error_code ignored; std::filesystem::is_other(file_beside(file, suffix), ignored)) {
      throw Fault(fmt::format("{}{} is not a regular file; remove it", name, suffix), {.path = name});
    }
  }
}

/// Opens the file with the URI parameters `how`, and runs `pragma`. Without parameters, it returns null if
/// SQLite would need the right to write beside the file. Throws Fault for any other failure.
std::shared_ptr<SqliteConnection> try_to_open(const std::filesystem::path& file, const std::string& name,
                                              std::string_view how, const char* pragma = "") {
  std::string uri = "file:";
  for (const unsigned char byte : std::filesystem::absolute(file).string()) {
    uri += std::isalnum(byte) != 0 ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  uri += how;
  sqlite3* handle = nullptr;
  int status = sqlite3_open_v2(uri.c_str(), &handle,
                               SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, nullptr);
  if (handle == nullptr) throw std::bad_alloc();
  auto connection = std::make_shared<SqliteConnection>(handle, name, file);
  for (const char* sql : {pragma, "SELECT 1 FROM sqlite_master LIMIT 1"}) {
    if (status == SQLITE_OK) status = sqlite3_exec(handle, sql, nullptr, nullptr, nullptr);
  }
  // An unfinished transaction's journal is another matter: without it, the file cannot be trusted.
  const bool needs_log = (status == SQLITE_CANTOPEN || status == SQLITE_READONLY) &&
                         FileStamp::of(file_beside(file, "-journal")).size == 0;
  if (needs_log && how.empty()) return nullptr;
  if (status != SQLITE_OK) connection->fail();
  return connection;
}

/// Converts a value to a cell, whose text may lie in `buffer`. A whole REAL is spelt as the INTEGER that it
/// equals, and any other in the fewest digits that give it back.
CellView read_cell(sqlite3_value* value, std::string& buffer) {
  const auto number = [&](auto held) {
    constexpr std::size_t kMostBytes = 32;
    buffer.resize(kMostBytes);
    char* end = std::to_chars(buffer.data(), buffer.data() + kMostBytes, held).ptr;
    return CellView{CellKind::Number, {buffer.data(), end}};
  };
  switch (sqlite3_value_type(value)) {
    case SQLITE_NULL:
      return {CellKind::Null};
    case SQLITE_INTEGER:
      return number(sqlite3_value_int64(value));
    case SQLITE_FLOAT: {
      const double real = sqlite3_value_double(value);
      return real == std::trunc(real) && std::abs(real) < 0x1p63 ? number(static_cast<std::int64_t>(real))
                                                                 : number(real);
    }
    case SQLITE_BLOB: {
      const auto* bytes = static_cast<const unsigned char*>(sqlite3_value_blob(value));
      buffer.clear();
      for (int i = 0; i < sqlite3_value_bytes(value); ++i) {
        for (const int digit : {bytes[i] >> 4, bytes[i] & 15}) buffer += "0123456789abcdef"[digit];
      }
      return {CellKind::Blob, buffer};
    }
    default:
      const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
      if (text == nullptr) throw std::bad_alloc();
      return {CellKind::Text, {text, static_cast<std::size_t>(sqlite3_value_bytes(value))}};
  }
}

}  // namespace

SqliteConnection::SqliteConnection(sqlite3* handle, std::string name, std::filesystem::path file)
    : handle_(handle, &sqlite3_close_v2), name_(std::move(name)), file_(std::move(file)) {
  // The schema may call any function, since none with an effect is defined or can be loaded. Distrusting
  // it would bar the JSON functions, which SQLite before 3.41 does not mark as harmless.
  sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 1, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, static_cast<int>(kMaxRowBytes));
  sqlite3_busy_timeout(handle, kLockWaitMilliseconds);
  sqlite3_progress_handler(
      handle, kStepsBetweenStopChecks,
      [](void* stop) { return static_cast<std::stop_token*>(stop)->stop_requested() ? 1 : 0; }, &stop_);
}

std::vector<std::filesystem::path> SqliteConnection::files(const TableName& /*table*/) const {
  return {file_, file_beside(file_, "-wal")};
}

SqliteConnection::Statement SqliteConnection::prepare(const std::string& sql) const {
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(handle(), sql.c_str(), -1, &statement, nullptr) != SQLITE_OK) fail();
  return {statement, &sqlite3_finalize};
}

void SqliteConnection::step_through(const Statement& statement, const OnRow& on_row, const Control& control) {
  const int width = sqlite3_column_count(statement.get());
  std::vector<CellView> cells(width);
  std::vector<std::string> buffers(width);
  stop_ = control.stop;
  int status = 0;
  while ((status = sqlite3_step(statement.get())) == SQLITE_ROW) {
    for (int i = 0; i < width; ++i)
      cells[i] = read_cell(sqlite3_column_value(statement.get(), i), buffers[i]);
    if (!on_row(cells)) break;
  }
  if (status != SQLITE_ROW && status != SQLITE_DONE) fail();
}

void SqliteConnection::run(const std::string& sql, const OnRow& on_row, const Control& control) {
  stop_ = control.stop;
  const Statement statement = prepare(sql);
  if (sqlite3_stmt_readonly(statement.get()) == 0 || sqlite3_column_count(statement.get()) == 0) {
    throw Fault("only a SELECT is ever sent to a database");
  }
  step_through(statement, on_row, control);
}

std::vector<Cells> SqliteConnection::execute(const std::string& sql, const Control& control,
                                             const std::string& argument) {
  stop_ = control.stop;
  const Statement statement = prepare(sql);
  if (sqlite3_bind_parameter_count(statement.get()) > 0)
    sqlite3_bind_text(statement.get(), 1, argument.c_str(), -1, nullptr);
  std::vector<Cells> rows;
  const auto on_row = [&](std::span<const CellView> row) {
    rows.push_back(copy_of(row));
    return true;
  };
  step_through(statement, on_row, control);
  return rows;
}

void SqliteConnection::begin(const Control& control) {
  execute("BEGIN", control);  // The first read fixes the snapshot.
}

void SqliteConnection::end() noexcept {
  stop_ = {};
  sqlite3_exec(handle(), "COMMIT", nullptr, nullptr, nullptr);
}

void SqliteConnection::fail() const {
  const int code = sqlite3_errcode(handle());
  if (code == SQLITE_INTERRUPT) throw Stopped();
  if (code == SQLITE_NOMEM) throw std::bad_alloc();
  std::string advice;
  if (code == SQLITE_NOTADB)
    advice = "; link a text file with `filename` alone, or name its folder as the database";
  if (code == SQLITE_BUSY) advice = "; try again when the program that writes it has finished";
  if (code == SQLITE_TOOBIG) advice = fmt::format("; the limit for a cell is {} MiB", kMaxRowBytes >> 20);
  const std::string_view message = sqlite3_errmsg(handle());
  if (message.starts_with("parser stack overflow") || message.starts_with("Expression tree is too large")) {
    throw BeyondEngine(
        "a condition of the query is nested more deeply than SQLite can parse; write a list of values with "
        "IN, or move an inner part into a view",
        {.path = name_});
  }
  throw Fault(fmt::format("cannot {} {}: {}{}",
                          file_.empty() || sqlite3_db_readonly(handle(), "main") != 0 ? "read" : "write",
                          name_, sqlite3_errmsg(handle()), advice),
              {.path = name_});
}

std::shared_ptr<Connection> open_sqlite(const std::filesystem::path& file, const std::string& name) {
  require_regular_files(file, name);
  if (auto connection = try_to_open(file, name, "")) return connection;
  // A WAL database in a folder that cannot be written to. Without a log, the file is all there is; with
  // one, exclusive mode keeps the log's index in memory, and the VFS takes no lock.
  if (FileStamp::of(file_beside(file, "-wal")).size == 0) return try_to_open(file, name, "?immutable=1");
  return try_to_open(file, name, "?vfs=unix-none", "PRAGMA locking_mode = EXCLUSIVE");
}

}  // namespace delprop::data
