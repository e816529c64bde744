#pragma once

#include "data/client/client.h"
#include "data/duckdb/instance.h"

namespace delprop::data {

/// Returns {"rowid"}, or nothing if a column of that name hides DuckDB's row id.
std::vector<std::string> duckdb_row_id(const TableSchema& table);

/// The base of the connections to a DuckDB file and to a set of Parquet or text files.
class EmbeddedDuckDb : public Client {
 public:
  explicit EmbeddedDuckDb(std::string name) : Client(std::move(name), kDuckDb) {}

  ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const override;

 protected:
  /// Returns the engine, and starts it if it is not running.
  virtual DuckDbInstance& instance() = 0;
  void admit(const Mentions& mentions, const Control& control) override;
  /// The columns of anything that can stand after FROM.
  std::vector<ColumnSchema> columns_of(const std::string& table, const Control& control);
  [[noreturn]] void fail_with(const DuckDbError& error) const;

 private:
  void send(const std::string& sql, const OnRow& on_row, const Control& control) final;
};

}  // namespace delprop::data
