#include "data/table_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <map>

#include "base/phrases.h"

namespace delprop::data {
namespace {

void add_cell(Batch& batch, const ScanField& field, const CellView& cell) {
  if (cell.kind == CellKind::Null && !field.is_cost) return batch.add_id(kNullValue);
  if (cell.kind == CellKind::Number) return batch.add_number(field, cell.text);
  batch.add(field, cell.text);
}

}  // namespace

std::vector<std::string> TableSource::all_columns() const {
  std::vector<std::string> items;
  items.reserve(table_.columns.size());
  for (const ColumnSchema& column : table_.columns) items.push_back(quote_name(column.name));
  return items;
}

std::string TableSource::select_sql(const std::vector<std::string>& items) const {
  return fmt::format("SELECT {} FROM {} AS delprop_row", items.empty() ? "1" : comma_list(items),
                     quote_name(table_.name));
}

std::string TableSource::scan_sql(const ScanRequest& scan, const std::vector<std::string>& items) const {
  std::string sql = select_sql(items);
  if (!scan.filter.empty()) sql += " WHERE " + scan.filter;
  if (!table_.scan_hint.empty()) return scan.filter.empty() ? sql + " " + table_.scan_hint : sql;
  // A fixed order of the rows makes the solve repeatable. Sorting a table by all its columns can exhaust a
  // server, so in that case `select_in_order` sorts in this process.
  std::vector<std::string> order;
  for (std::size_t i = 0; i < identity_.sql.size() && !identity_.is_whole_row; ++i)
    order.push_back((i < identity_.key_size ? "delprop_row." : "") + identity_.sql[i]);
  return order.empty() ? sql : sql + " ORDER BY " + comma_list(order);
}

void TableSource::select_in_order(const std::string& sql, const OnRow& on_row, const Control& control) {
  if (!identity_.is_whole_row || !table_.scan_hint.empty()) return connection_->select(sql, on_row, control);
  PackedRows rows;
  std::size_t width = 0;
  const auto keep = [&](std::span<const CellView> cells) {
    width = cells.size();
    rows.add(cells);
    return true;
  };
  connection_->select(sql, keep, control);
  rows.sort();
  std::vector<CellView> cells(width);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    rows.unpack(row, cells);
    if (!on_row(cells)) return;
  }
}

/// Returns no rows for a view, since a view may run for ever before its first row.
std::vector<std::vector<std::string>> TableSource::first_rows(std::size_t most, const Control& control) {
  std::vector<std::vector<std::string>> rows;
  const auto on_row = [&](std::span<const CellView> cells) {
    auto& row = rows.emplace_back();
    for (const CellView& cell : cells) row.emplace_back(cell.kind == CellKind::Null ? "NULL" : cell.text);
    return true;
  };
  if (most > 0 && table_.view.empty()) {
    connection_->select(fmt::format("{} {} LIMIT {}", select_sql(all_columns()), table_.scan_hint, most),
                        on_row, control);
  }
  return rows;
}

/// Returns a function that turns a row's `position` into its number among all the rows of the table, from 1.
std::function<std::uint64_t(std::int64_t)> TableSource::numbering(const Control& control) {
  assert(!table_.position.empty());
  std::vector<std::int64_t> numbers;
  const auto keep = [&](std::span<const CellView> cells) {
    for (const CellView& cell : cells)
      numbers.push_back(cell.kind == CellKind::Null ? 0 : std::stoll(std::string(cell.text)));
    return true;
  };
  connection_->select(
      fmt::format("SELECT (SELECT min({0}) FROM {1}), (SELECT max({0}) FROM {1}), (SELECT count(*) FROM {1})",
                  table_.position, quote_name(table_.name)),
      keep, control);
  const std::uint64_t range =
      static_cast<std::uint64_t>(numbers[1]) - static_cast<std::uint64_t>(numbers[0]) + 1;
  const bool has_no_gaps = range == static_cast<std::uint64_t>(numbers[2]);
  if (has_no_gaps)
    return [first = numbers[0]](std::int64_t position) {
      return static_cast<std::uint64_t>(position - first) + 1;
    };
  numbers.clear();
  connection_->select(select_sql({table_.position}) + " ORDER BY 1", keep, control);
  return [all = std::move(numbers)](std::int64_t position) {
    return std::ranges::upper_bound(all, position) - all.begin();
  };
}

SourceColumns TableSource::scan(const ScanRequest& scan, Dictionary& dictionary,
                                std::vector<Notice>& /*notices*/, const Control& control) {
  control.report({.stage = "reading " + name()});
  const std::size_t width = scan.fields.size();
  const bool by_id = numbers_rows_by_id();
  // Without a filter, SQLite gives all the rows in their order anyway.
  const bool by_position =
      !table_.position.empty() && scan.finds_rows && (table_.scan_hint.empty() || !scan.filter.empty());
  const auto number_of = by_position ? numbering(control) : nullptr;
  identities_ = {};
  places_.clear();
  kinds_.assign(table_.columns.size() + 1, {});
  std::string number;
  SourceColumns result;
  result.columns.resize(width);
  Batch batch;
  std::uint64_t row = 0;
  const auto on_row = [&](std::span<const CellView> cells) {
    const auto last = [&] { return std::stoll(std::string(cells.back().text)); };
    row = by_position ? number_of(last()) : by_id ? last() : row + 1;
    if (by_position) places_.emplace_back(row, places_.size());
    for (std::size_t i = 0; i < width; ++i) {
      add_cell(batch, scan.fields[i], cells[i]);
      Kinds& met = scan.fields[i].sql.empty() ? kinds_[scan.fields[i].cell] : kinds_.back();
      met.has_numbers = met.has_numbers || cells[i].kind == CellKind::Number;
      const bool may_be_number =
          cells[i].kind == CellKind::Text && !cells[i].text.empty() && cells[i].text[0] <= '9';
      met.has_numeric_text =
          met.has_numeric_text || (may_be_number && read_plain_number(cells[i].text, number));
    }
    if (scan.finds_rows && !by_id) identities_.add(cells.subspan(width, identity_.sql.size()));
    batch.end_rows(row);
    if (batch.is_large()) batch.flush(dictionary, 0, result);
    return true;
  };
  std::vector<std::string> items;
  items.reserve(width);
  for (const ScanField& field : scan.fields) {
    items.push_back(field.sql.empty() ? quote_name(table_.columns[field.cell].name) : field.sql);
  }
  if (scan.finds_rows || by_id) items.insert(items.end(), identity_.sql.begin(), identity_.sql.end());
  if (by_position) items.push_back(table_.position);
  try {
    if (scan.fetch) {
      scan.fetch(items, on_row);
    } else {
      select_in_order(scan_sql(scan, items), on_row, control);
    }
  } catch (const RowFault& fault) {
    throw Fault(fmt::format("in table {}, {}", quote_value(table_.name.back()), fault.what()), {name(), row});
  }
  batch.flush(dictionary, 0, result);
  std::ranges::sort(places_);
  return result;
}

std::vector<Cells> TableSource::identities(const RowNumbers& rows) const {
  std::vector<Cells> found;
  std::vector<CellView> cells(identity_.columns.size());
  for (const std::uint64_t row : rows) {
    if (numbers_rows_by_id()) found.push_back({{CellKind::Number, std::to_string(row)}});
    if (identities_.size() == 0) continue;
    identities_.unpack(
        places_.empty() ? row - 1 : std::ranges::lower_bound(places_, std::pair(row, Row{0}))->second, cells);
    found.push_back(copy_of(cells));
  }
  return found;
}

void TableSource::find_rows(const RowNumbers& rows, const OnFound& on_found, const Control& control) {
  assert(std::ranges::is_sorted(rows));
  std::vector<Cells> wanted = identities(rows);
  if (identity_.is_whole_row) {
    for (std::size_t place = 0; place < wanted.size(); ++place)
      on_found(place, Cells(wanted[place].begin() + identity_.key_size, wanted[place].end()));
    return;
  }
  if (wanted.empty()) return;
  std::map<Cells, std::size_t> places;
  for (std::size_t place = 0; place < wanted.size(); ++place) places.emplace(wanted[place], place);
  std::vector<std::string> items = all_columns();
  items.insert(items.end(), identity_.sql.begin(), identity_.sql.end());
  const auto on_row = [&](std::span<const CellView> row) {
    if (const auto found = places.extract(copy_of(row.subspan(table_.columns.size()))))
      on_found(found.mapped(), copy_of(row.first(table_.columns.size())));
    return !places.empty();
  };
  // Each look-up may cost a pass over the table, so more rows than this are found by one scan of all of it.
  constexpr std::size_t kMostLookUps = 500;
  const Snapshot snapshot(connection_, control);
  const std::string where =
      wanted.size() > kMostLookUps ? "" : " WHERE " + identity_.conditions(wanted, *connection_)[0];
  connection_->select(select_sql(items) + where, on_row, control);
  if (!places.empty()) {
    throw Fault(fmt::format("the table {} has changed since it was read; solve again",
                            quote_value(table_.name.back())),
                {.path = name()});
  }
}

void TableSource::visit_all(const OnRow& on_row, const Control& control) {
  const Snapshot snapshot(connection_, control);
  connection_->select(select_sql(all_columns()), on_row, control);
}

std::uint64_t TableSource::copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                                        const Control& control) {
  if (const std::shared_ptr<Source> file = as_written()) {
    std::vector<RowDeletion> lines(deletions.begin(), deletions.end());
    for (RowDeletion& each : lines) each.source = file.get();
    return file->copy_without(lines, copy, control);
  }
  throw Fault(
      fmt::format("only text files and SQLite databases can be copied, and {} is neither; export "
                  "the deletions with --format sql",
                  name()));
}

}  // namespace delprop::data
