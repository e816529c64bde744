#include "data/trino/open.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include <nlohmann/json.hpp>

#include "base/unicode.h"
#include "data/client/client.h"
#include "data/trino/literals.h"
#include "data/trino/protocol.h"

namespace delprop::data {
namespace {

// Describes a table in one query, as each query costs several round trips. Besides a row for each column, the
// row numbered -1 holds a view's text, and the row numbered -2 the connector's name.
constexpr const char* kTrinoTableSql = R"(
SELECT ordinal_position, column_name, data_type, is_nullable FROM {0}.information_schema.columns
WHERE table_schema = {2} AND table_name = {3}
UNION ALL SELECT -1, view_definition, '', '' FROM {0}.information_schema.views
WHERE table_schema = {2} AND table_name = {3}
UNION ALL SELECT -2, connector_name, '', '' FROM system.metadata.catalogs WHERE catalog_name = {1}
ORDER BY 1)";

/// Trino has no snapshot that spans queries. So this connection takes a checksum of each column before it is
/// first read, and compares that at the end.
class Trino final : public Client {
 public:
  explicit Trino(const Address& address) : Client(address.shown, kTrino), address_(address) {}

  std::vector<std::string> table_names(const Control& control) override {
    if (address_.path.size() < 2) return {};
    return ask_list(
        fmt::format("SELECT table_name FROM {}.information_schema.tables WHERE table_schema = {} ORDER BY 1",
                    quote_name(address_.path[0]), string_literal(fold_case(address_.path[1]))),
        control);
  }

  std::optional<StoredTable> look_up(const TableName& name, const Control& control) override {
    if (name.size() > 3) return std::nullopt;
    if (name.size() + address_.path.size() < 3) {
      fail(fmt::format("nothing says in which catalog and schema {} is", quote_name(name)),
           "end the address with /CATALOG/SCHEMA");
    }
    StoredTable table;
    table.name.assign(address_.path.begin(), address_.path.begin() + 3 - std::ssize(name));
    table.name.insert(table.name.end(), name.begin(), name.end());
    for (std::string& part : table.name) part = fold_case(part);
    bool is_generated = false;
    for (const auto& row :
         ask(fmt::format(kTrinoTableSql, quote_name(table.name[0]), string_literal(table.name[0]),
                         string_literal(table.name[1]), string_literal(table.name[2])),
             control)) {
      if (row[0] == "-2") {
        is_generated = row[1] == "tpch" || row[1] == "tpcds";
      } else if (row[0] == "-1") {
        table.view = row[1];
      } else {
        table.columns.push_back({.name = row[1],
                                 .type = sql_type_of(row[2]),
                                 .declared_type = row[2],
                                 .nullable = row[3] != "NO"});
      }
    }
    if (table.columns.empty()) return std::nullopt;
    if (!table.view.empty()) table.base_tables = tables_read_by(table.name, control);
    if (!is_generated) changeable_[table.name] = table.columns;
    return table;
  }

  std::string literal(const Cell& cell, const ColumnSchema& column) const override {
    if (std::optional<std::string> special = trino_literal(cell.text, column.declared_type))
      return std::move(*special);
    return Client::literal(cell, column);
  }

  /// Compares times with a zone as text, since `=` takes one instant in two zones for equal.
  ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const override {
    // Trino turns a bare column's comparison into a range, which fails on a constant that holds a NULL.
    if (is_nested_trino_type(column.declared_type)) return {fmt::format("ARRAY[{}][1]", sql), column, true};
    // A join on JSON and other columns can hang in Trino 476.
    if (column.declared_type == "json") return {fmt::format("json_format({})", sql), {.type = SqlType::Text}};
    if (!column.declared_type.ends_with(" with time zone"))
      return {sql, column, column.type == SqlType::Real};
    return {fmt::format("CAST({} AS varchar)", sql), {.type = SqlType::Text}};
  }

  void require_unchanged(const Control& control) override {
    if (checksums_.empty()) return;
    const Snapshot snapshot(shared_from_this(), control);
    commit(control.stop);  // Some connectors show a transaction the same files throughout.
    for (const Checksum& checksum : checksums_) {
      control.log(checksum.sql);
      if (ask(checksum.sql, control) != checksum.value)
        fail(fmt::format("{} changed while it was being read", quote_name(checksum.table)), "solve again");
    }
  }

 private:
  struct Checksum {
    TableName table;
    std::set<std::string> columns;
    std::string sql;
    TextRows value;
  };

  std::vector<TableName> tables_read_by(const TableName& view, const Control& control) {
    const TextRows plan = ask("EXPLAIN (TYPE IO, FORMAT JSON) SELECT * FROM " + quote_name(view), control);
    std::vector<TableName> tables;
    for (const auto& input :
         nlohmann::json::parse(plan.at(0).at(0)).value("inputTableColumnInfos", nlohmann::json::array())) {
      const nlohmann::json& table = input.at("table");
      TableName name{table.at("catalog"), table.at("schemaTable").at("schema"),
                     table.at("schemaTable").at("table")};
      if (std::ranges::count(tables, name) == 0) tables.push_back(std::move(name));
    }
    return tables;
  }

  void release() noexcept override {
    checksums_.clear();
    try {
      commit({});
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): an idle transaction expires.
    }
  }

  void commit(const std::stop_token& stop) try {
    if (session_ && session_->in_transaction()) session_->query("COMMIT", [](auto) { return true; }, stop);
  } catch (const TrinoError& error) {
    fail(error.what(), error.advice);
  }

  void admit(const Mentions& mentions, const Control& control) override {
    // A table function can hand any statement to the database behind a connector.
    if (mentions.calls.contains("table")) refuse_call("TABLE(...)");
    for (const auto& [table, columns] : changeable_) {
      if (mentions.names.contains(table.back())) take_checksum(table, columns, mentions, control);
    }
  }

  /// Takes a checksum of the table's columns that a query mentions, unless an earlier checksum covers them.
  void take_checksum(const TableName& table, const std::vector<ColumnSchema>& columns,
                     const Mentions& mentions, const Control& control) {
    Checksum checksum{.table = table};
    for (const ColumnSchema& column : columns) {
      if (mentions.names.contains(fold_case(column.name))) checksum.columns.insert(quote_name(column.name));
    }
    const auto covers = [&](const Checksum& old) {
      return old.table == table && std::ranges::includes(old.columns, checksum.columns);
    };
    if (std::ranges::any_of(checksums_, covers)) return;
    checksum.sql =
        fmt::format("SELECT count(*), checksum(ROW({}{})) FROM {}", fmt::join(checksum.columns, ", "),
                    checksum.columns.empty() ? "1" : "", quote_name(table));
    control.log(checksum.sql);
    checksum.value = ask(checksum.sql, control);
    checksums_.push_back(std::move(checksum));
  }

  void send(const std::string& sql, const OnRow& on_row, const Control& control) override try {
    if (!session_) session_.emplace(address_);
    if (!session_->in_transaction())
      session_->query("START TRANSACTION READ ONLY", [](auto) { return true; }, control.stop);
    session_->query(sql, on_row, control.stop);
  } catch (const TrinoError& error) {
    fail(error.what(), error.advice);
  }

  Address address_;
  std::optional<TrinoSession> session_;
  std::map<TableName, std::vector<ColumnSchema>> changeable_;  ///< The described tables that can change.
  std::vector<Checksum> checksums_;
};

}  // namespace

std::shared_ptr<Connection> open_trino(const Address& address) {
  return std::make_shared<Trino>(address);
}

}  // namespace delprop::data
