#include "data/connection.h"

#include <fmt/core.h>

#include "base/phrases.h"
#include "data/table_source.h"

namespace delprop::data {

void Connection::select(const std::string& sql, const OnRow& on_row, const Control& control) {
  control.throw_if_stopped();
  control.log(sql);
  run(sql, on_row, control);
}

std::string Connection::literal(const Cell& cell, const ColumnSchema& /*column*/) const {
  return standard_literal(cell);
}

std::string Connection::equals(const std::string& sql, const Cell& cell, const ColumnSchema& column) const {
  if (cell.kind == CellKind::Null) return sql + " IS NULL";
  const ExactForm exact = exact_form(sql, column);
  const bool is_ordinary = !exact.defeats_equality || (cell.kind == CellKind::Number && cell.text != "NaN");
  std::string test =
      exact.sql + (is_ordinary ? " = " : " IS NOT DISTINCT FROM ") + literal(cell, exact.column);
  const std::string sign = sign_test(sql, cell, column);
  return sign.empty() ? test
                      : fmt::format("{} AND {}{}", test, cell.text.starts_with('-') ? "" : "NOT ", sign);
}

std::string Connection::sign_test(const std::string& sql, const Cell& cell,
                                  const ColumnSchema& column) const {
  const bool is_zero =
      cell.kind == CellKind::Number && cell.text.find_first_not_of("-.0E") == std::string::npos;
  if (!is_zero || column.type != SqlType::Real || dialect().is_dynamically_typed) return "";
  return fmt::format("COALESCE(CAST({} AS VARCHAR) LIKE '-%', FALSE)", sql);
}

std::shared_ptr<Source> Connection::open(const StoredTable& table, const Control& /*control*/) {
  return std::make_shared<TableSource>(shared_from_this(), table);
}

Snapshot::Snapshot(std::shared_ptr<Connection> connection, const Control& control)
    : connection_(std::move(connection)) {
  if (connection_->snapshots_ == 0) connection_->begin(control);
  ++connection_->snapshots_;
}

Snapshot::~Snapshot() {
  if (connection_ && --connection_->snapshots_ == 0) connection_->end();
}

std::string standard_literal(const Cell& cell) {
  if (cell.kind == CellKind::Number) return cell.text;
  if (cell.kind == CellKind::Blob) return "X'" + cell.text + "'";
  if (cell.text.find('\0') != std::string::npos) {
    throw Fault(fmt::format("SQL cannot hold the zero byte in {}; export the deletions with --format json",
                            quote_value(cell.text)));
  }
  std::string quoted = "'";
  for (std::size_t at = 0; at < cell.text.size(); ++at) {
    // Shells read a script line by line, and drop a carriage return at the end of one.
    if (at > 0 && cell.text[at - 1] == '\r' && cell.text[at] == '\n') quoted += "' || '";
    quoted.append(cell.text[at] == '\'' ? 2 : 1, cell.text[at]);
  }
  return quoted + "'";
}

}  // namespace delprop::data
