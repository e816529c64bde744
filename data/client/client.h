#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "data/client/select_guard.h"
#include "data/connection.h"

namespace delprop::data {

/// The base of the connections to DuckDB, PostgreSQL and Trino. Each query must pass `require_select` and
/// runs in a snapshot. Each cell arrives as text, which a cast turns back into the value.
class Client : public Connection {
 public:
  Client(std::string name, const Dialect& dialect) : name_(std::move(name)), dialect_(dialect) {}

  const std::string& name() const final { return name_; }
  const Dialect& dialect() const final { return dialect_; }
  /// Calls `look_up`, and caches each description until the snapshot ends.
  std::optional<StoredTable> describe(const TableName& name, const Control& control) final;
  std::string literal(const Cell& cell, const ColumnSchema& column) const override;

 protected:
  using TextRows = std::vector<std::vector<std::string>>;

  /// Reads the table's description from the catalogue. It is called within a snapshot.
  virtual std::optional<StoredTable> look_up(const TableName& name, const Control& control) = 0;
  /// Called at the end of a snapshot, to give up any transaction.
  virtual void release() noexcept {}
  /// Throws Fault if the query calls what this engine's read-only mode does not stop.
  virtual void admit(const Mentions& mentions, const Control& control) = 0;
  /// Runs any statement, within a snapshot.
  virtual void send(const std::string& sql, const OnRow& on_row, const Control& control) = 0;
  /// Writes the text as a string literal of this dialect.
  virtual std::string string_literal(std::string_view text) const;

  /// Empties the cache of descriptions, so that `describe` reads the catalogue again.
  void forget_descriptions() { described_.clear(); }

  /// Runs one of delprop's own statements, without the guard, and returns its rows. A NULL is empty text.
  TextRows ask(const std::string& sql, const Control& control);
  /// Runs one of delprop's own statements, and returns the first cell of each row.
  std::vector<std::string> ask_list(const std::string& sql, const Control& control);
  [[noreturn]] void fail(std::string_view cause, std::string_view advice = "") const;

 private:
  void run(const std::string& sql, const OnRow& on_row, const Control& control) final;
  void end() noexcept final;

  std::string name_;
  const Dialect& dialect_;
  std::map<TableName, StoredTable> described_;
};

/// Adds keys to the table. Each row holds a key's name and one of its columns; a key's rows are adjacent.
void add_keys(TableSchema& table, const std::vector<std::vector<std::string>>& rows);
/// The type that a name stands for in DuckDB, PostgreSQL or Trino.
SqlType sql_type_of(std::string_view declared_type);
CellKind cell_kind_of(SqlType type);
/// Strips the padding of a CHAR(n), or the trailing zeros of a timestamp, so that equal values have one text.
std::string_view without_padding(std::string_view text, SqlType type);

}  // namespace delprop::data
