#include "data/sqlite/connection.h"

#include <fmt/core.h>

#include <filesystem>

#include "data/text/input_file.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

constexpr int kLockWaitMilliseconds = 200;
constexpr int kStepsBetweenStopChecks = 10'000;

/// SQLite opens the files beside a database by itself, and would wait for ever on a pipe.
void require_regular_files(const std::string& path, const std::string& source) {
  const InputFile database(path, source);
  std::error_code error;
  const std::string real = std::filesystem::canonical(path, error);
  for (const char* suffix : {"-journal", "-wal", "-shm"}) {
    if (std::filesystem::is_other(real + suffix, error)) {
      throw Fault(fmt::format("{}{} is not a regular file; remove it", source, suffix), {.path = source});
    }
  }
}

}  // namespace

SqliteConnection::SqliteConnection(const std::string& path, std::string source, Access access,
                                   const Control& control)
    : source_(std::move(source)), access_(access), control_(control), handle_(nullptr, &sqlite3_close_v2) {
  require_regular_files(path, source_);
  sqlite3* opened = nullptr;
  const int flags =
      SQLITE_OPEN_NOMUTEX | (access == Access::Read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE);
  const int status = sqlite3_open_v2(path.c_str(), &opened, flags, nullptr);
  handle_.reset(opened);
  if (status != SQLITE_OK) fail();
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_limit(opened, SQLITE_LIMIT_LENGTH, static_cast<int>(kMaxRowBytes));
  sqlite3_busy_timeout(opened, kLockWaitMilliseconds);
  sqlite3_progress_handler(
      opened, kStepsBetweenStopChecks,
      [](void* watched) { return static_cast<const Control*>(watched)->stop.stop_requested() ? 1 : 0; },
      const_cast<Control*>(&control));
}

SqliteStatement SqliteConnection::prepare(const std::string& sql) const {
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(handle(), sql.c_str(), -1, &statement, nullptr) != SQLITE_OK) fail();
  return {statement, &sqlite3_finalize};
}

bool SqliteConnection::step(const SqliteStatement& statement) const {
  const int status = sqlite3_step(statement.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) fail();
  return status == SQLITE_ROW;
}

void SqliteConnection::fail() const {
  control_.throw_if_stopped();
  const int code = sqlite3_errcode(handle());
  if (code == SQLITE_NOMEM) throw std::bad_alloc();
  std::string cure;
  if (code == SQLITE_NOTADB) cure = "; remove IO=sqlite if it is a text file";
  if (code == SQLITE_BUSY) cure = "; try again when the program that writes it has finished";
  if (code == SQLITE_TOOBIG) cure = fmt::format("; the limit for a cell is {} MiB", kMaxRowBytes >> 20);
  throw Fault(fmt::format("cannot {} {}: {}{}", access_ == Access::Read ? "read" : "write", source_,
                          sqlite3_errmsg(handle()), cure),
              {.path = source_});
}

}  // namespace delprop::data
