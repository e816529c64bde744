#pragma once

#include <sqlite3.h>

#include <memory>
#include <string>

#include "base/control.h"

namespace delprop::data {

using SqliteStatement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

/// A database whose schema is not trusted. Everything here throws Fault or Stopped.
class SqliteConnection {
 public:
  enum class Access { Read, Write };
  /// `source` names the file in messages.
  SqliteConnection(const std::string& path, std::string source, Access access, const Control& control);

  sqlite3* handle() const { return handle_.get(); }
  SqliteStatement prepare(const std::string& sql) const;
  /// False once there are no more rows.
  bool step(const SqliteStatement& statement) const;
  void execute(const std::string& sql) const { step(prepare(sql)); }
  [[noreturn]] void fail() const;

 private:
  std::string source_;
  Access access_;
  const Control& control_;
  std::unique_ptr<sqlite3, decltype(&sqlite3_close_v2)> handle_;
};

}  // namespace delprop::data
