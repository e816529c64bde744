#include "data/client/client.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop::data {

void Client::run(const std::string& sql, const OnRow& on_row, const Control& control) {
  const Mentions mentions = require_select(sql, dialect_);
  const Snapshot snapshot(shared_from_this(), control);
  admit(mentions, control);
  send(sql, on_row, control);
}

void Client::end() noexcept {
  described_.clear();
  release();
}

std::optional<StoredTable> Client::describe(const TableName& name, const Control& control) {
  if (const auto known = described_.find(name); known != described_.end()) return known->second;
  const Snapshot snapshot(shared_from_this(), control);
  std::optional<StoredTable> table = look_up(name, control);
  if (table) described_[name] = described_[table->name] = *table;
  return table;
}

Client::TextRows Client::ask(const std::string& sql, const Control& control) {
  const Snapshot snapshot(shared_from_this(), control);
  TextRows rows;
  const auto add_row = [&](std::span<const CellView> cells) {
    auto& row = rows.emplace_back();
    for (const CellView& cell : cells) row.emplace_back(cell.text);
    return true;
  };
  send(sql, add_row, control);
  return rows;
}

std::vector<std::string> Client::ask_list(const std::string& sql, const Control& control) {
  std::vector<std::string> list;
  for (auto& row : ask(sql, control)) list.push_back(std::move(row.at(0)));
  return list;
}

void Client::fail(std::string_view cause, std::string_view advice) const {
  throw Fault(fmt::format("cannot read {}: {}{}{}", name_, cause, advice.empty() ? "" : "; ", advice));
}

std::string Client::string_literal(std::string_view text) const {
  // A carriage return in a script does not survive every editor and shell.
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find('\r', start), text.size());
    pieces.push_back(standard_literal({CellKind::Text, std::string(text.substr(start, end - start))}));
    start = end + 1;
  }
  return joined(pieces, " || chr(13) || ");
}

std::string Client::literal(const Cell& cell, const ColumnSchema& column) const {
  constexpr std::size_t kBareDigits = 18;  // Trino refuses a longer integer without a cast.
  if (cell.kind == CellKind::Blob) return fmt::format("from_hex({})", string_literal(cell.text));
  const bool is_plain_number = cell.kind == CellKind::Number && cell.text.size() <= kBareDigits &&
                               cell.text.find_first_not_of("-.0123456789") == std::string::npos;
  if (is_plain_number && column.type != SqlType::Real && column.type != SqlType::Text) return cell.text;
  if (column.type == SqlType::Text || column.declared_type.empty()) return string_literal(cell.text);
  return fmt::format("CAST({} AS {})", string_literal(cell.text), column.declared_type);
}

void add_keys(TableSchema& table, const std::vector<std::vector<std::string>>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i == 0 || rows[i][0] != rows[i - 1][0]) table.keys.emplace_back();
    const auto column = std::ranges::find(table.columns, rows[i][1], &ColumnSchema::name);
    table.keys.back().push_back(static_cast<std::uint32_t>(column - table.columns.begin()));
  }
}

SqlType sql_type_of(std::string_view declared_type) {
  using enum SqlType;
  static const std::map<std::string, SqlType> kTypes{{"tinyint", Integer},
                                                     {"smallint", Integer},
                                                     {"integer", Integer},
                                                     {"bigint", Integer},
                                                     {"hugeint", Integer},
                                                     {"utinyint", Integer},
                                                     {"usmallint", Integer},
                                                     {"uinteger", Integer},
                                                     {"ubigint", Integer},
                                                     {"uhugeint", Integer},
                                                     {"bignum", Integer},
                                                     {"decimal", Decimal},
                                                     {"numeric", Decimal},
                                                     {"real", Real},
                                                     {"float", Real},
                                                     {"double", Real},
                                                     {"double precision", Real},
                                                     {"text", Text},
                                                     {"varchar", Text},
                                                     {"character varying", Text},
                                                     {"name", Text},
                                                     {"citext", Text},
                                                     {"char", PaddedText},
                                                     {"character", PaddedText},
                                                     {"bpchar", PaddedText},
                                                     {"boolean", Boolean},
                                                     {"date", Date},
                                                     {"timestamp", Timestamp},
                                                     {"timestamp without time zone", Timestamp},
                                                     {"timestamp_s", Timestamp},
                                                     {"timestamp_ms", Timestamp},
                                                     {"timestamp_ns", Timestamp}};
  std::string name = fold_case(declared_type);
  if (const std::size_t open = name.find('('); open != std::string::npos)
    name.erase(open, name.rfind(')') + 1 - open);
  const auto found = kTypes.find(name);
  return found == kTypes.end() ? Unknown : found->second;
}

CellKind cell_kind_of(SqlType type) {
  const bool is_number = type == SqlType::Integer || type == SqlType::Decimal || type == SqlType::Real;
  return is_number ? CellKind::Number : CellKind::Text;
}

std::string_view without_padding(std::string_view text, SqlType type) {
  if (type == SqlType::PaddedText) return text.substr(0, text.find_last_not_of(' ') + 1);
  if (type != SqlType::Timestamp || text.find('.') == std::string_view::npos) return text;
  text = text.substr(0, text.find_last_not_of('0') + 1);
  return text.substr(0, text.size() - static_cast<std::size_t>(text.ends_with('.')));
}

}  // namespace delprop::data
