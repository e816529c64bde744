#pragma once

#include <sqlite3.h>

#include "data/connection.h"

namespace delprop::data {

class SqliteConnection : public Connection {
 public:
  /// Takes over the handle. `file` is empty for a database in memory.
  SqliteConnection(sqlite3* handle, std::string name, std::filesystem::path file = {});

  const std::string& name() const override { return name_; }
  const Dialect& dialect() const override { return kSqlite; }
  std::vector<std::string> table_names(const Control& control) override;
  std::optional<StoredTable> describe(const TableName& name, const Control& control) override;
  std::vector<ForeignKey> references_to(const TableName& table, const Control& control) override;
  std::string literal(const Cell& cell, const ColumnSchema& column) const override;
  ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const override;
  std::vector<std::filesystem::path> files(const TableName& table) const override;
  std::shared_ptr<Source> open(const StoredTable& table, const Control& control) override;

  sqlite3* handle() const { return handle_.get(); }
  /// Runs one of delprop's own statements, even one that writes, with `argument` bound to ?1, and returns its
  /// rows.
  std::vector<Cells> execute(const std::string& sql, const Control& control,
                             const std::string& argument = {});
  /// Throws the engine's last error.
  [[noreturn]] void fail() const;

 protected:
  void run(const std::string& sql, const OnRow& on_row, const Control& control) override;
  void begin(const Control& control) override;
  void end() noexcept override;

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;
  Statement prepare(const std::string& sql) const;
  void step_through(const Statement& statement, const OnRow& on_row, const Control& control);
  void add_keys(StoredTable& table, const Control& control);
  std::vector<TableName> tables_read_by(const std::string& view, const Control& control);

  std::unique_ptr<sqlite3, decltype(&sqlite3_close_v2)> handle_;
  std::string name_;
  std::filesystem::path file_;
  std::stop_token stop_;
};

/// Opens a SQLite file read-only. Messages call it `name`.
std::shared_ptr<Connection> open_sqlite(const std::filesystem::path& file, const std::string& name);

}  // namespace delprop::data
