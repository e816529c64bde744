#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "base/scratch.h"
#include "data/connection.h"

namespace delprop::data {

struct DuckDbError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One embedded DuckDB, which installs and loads no extension. Throws DuckDbError or Stopped, and Fault if
/// the library is missing.
class DuckDbInstance {
 public:
  /// Opens the file read-only, or a database in memory if the path is empty.
  explicit DuckDbInstance(const std::string& path = "");

  /// Forbids access to any file but the database's own and these, and locks the settings.
  void confine(const std::vector<std::string>& files);
  /// Runs one statement, which DuckDB must take for a SELECT, and streams its rows to `on_row`.
  void query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop);
  /// Runs one statement of delprop's own, which need not be a SELECT.
  void execute(const std::string& sql, const std::stop_token& stop = {});
  /// The handle for DuckDB's C API.
  void* connection() const { return connection_.get(); }

 private:
  std::shared_ptr<void> prepare(const std::string& sql) const;
  void run(void* statement, std::span<const CellKind> kinds, const OnRow& on_row,
           const std::stop_token& stop);

  std::shared_ptr<const ScratchPath> spill_folder_;
  std::shared_ptr<void> database_;
  std::shared_ptr<void> connection_;
};

/// The texts as a list literal, such as ['a', 'b'].
std::string duckdb_list(const std::vector<std::string>& texts);

}  // namespace delprop::data
