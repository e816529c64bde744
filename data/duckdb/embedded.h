#pragma once

#include "data/client/client.h"
#include "data/duckdb/instance.h"

namespace delprop::data {

/// `rowid`, unless a column hides it.
std::vector<std::string> duckdb_row_id(const TableSchema& table);

/// What a DuckDB file and a set of Parquet files share.
class EmbeddedDuckDb : public Client {
 public:
  explicit EmbeddedDuckDb(std::string name) : Client(std::move(name), kDuckDb) {}

  ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const override;

 protected:
  /// The engine, confined to its files and ready for a query.
  virtual DuckDbInstance& instance() = 0;
  void admit(const Mentions& mentions, const Control& control) override;
  /// The columns of anything that can stand after FROM.
  std::vector<ColumnSchema> columns_of(const std::string& table, const Control& control);
  [[noreturn]] void fail_with(const DuckDbError& error) const;

 private:
  void send(const std::string& sql, const OnRow& on_row, const Control& control) final;
};

}  // namespace delprop::data
