#include "data/load/database.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "base/unicode.h"
#include "data/load/provenance.h"

namespace delprop {
namespace {

SourceRow source_row(const data::RelationRows& relation, Row row) {
  const data::Segment& segment =
      *(std::ranges::upper_bound(relation.segments, row, {}, &data::Segment::first_row) - 1);
  return {segment.input, segment.lines->line_of(row - segment.first_row)};
}

/// The duplicates of the given tuples, by tuple and then by row.
std::vector<data::Duplicate> duplicates_of(const data::RelationRows& relation, const std::vector<Row>& tuples,
                                           Row table_size) {
  std::vector<data::Duplicate> found;
  if (relation.duplicates.empty()) return found;
  std::vector<bool> wanted(table_size);
  for (const Row tuple : tuples) wanted[tuple] = true;
  for (const data::Duplicate& duplicate : relation.duplicates) {
    if (wanted[duplicate.tuple]) found.push_back(duplicate);
  }
  std::ranges::stable_sort(found, {}, &data::Duplicate::tuple);
  return found;
}

const data::Link* only_link(const data::Provenance& provenance, RelationId relation) {
  const std::vector<data::Segment>& segments = provenance.relations[relation].segments;
  if (segments.size() != 1) return nullptr;
  const std::optional<data::Link>& link = provenance.links[segments[0].input];
  return link ? &*link : nullptr;
}

data::RowNumbers first_rows_of(const data::RelationRows& relation, const std::vector<Row>& tuples) {
  data::RowNumbers rows;
  rows.reserve(tuples.size());
  for (const Row tuple : tuples)
    rows.push_back(source_row(relation, data::first_row_of(tuple, relation.duplicates)).row);
  return rows;
}

std::vector<std::optional<std::string>> texts_of(std::span<const data::Cell> cells) {
  std::vector<std::optional<std::string>> texts;
  texts.reserve(cells.size());
  for (const data::Cell& cell : cells)
    texts.push_back(cell.kind == data::CellKind::Null ? std::nullopt : std::optional(cell.text));
  return texts;
}

}  // namespace

std::optional<ValueId> Database::find(std::string_view text, ValueType type) const {
  std::string scratch;
  if (type == ValueType::Symbol) {
    // SQL keeps text byte for byte, so one table may hold it both composed and decomposed.
    const std::optional<ValueId> exact = dictionary_.find(text);
    return exact ? exact : dictionary_.find(compose(text, scratch));
  }
  const auto number = data::canonical_number(text);
  return number ? dictionary_.find(*number) : std::nullopt;
}

std::optional<Decimal> Database::decimal(ValueId value) const {
  if (const auto small = data::small_decimal(value)) return Decimal{small->units, small->decimals};
  const auto canonical = data::canonical_number(text(value));
  return canonical ? Decimal::parse(*canonical) : std::nullopt;
}

TupleRows Database::rows_of(RelationId relation, const std::vector<Row>& tuples) const {
  const data::RelationRows& rows = provenance_->relations[relation];
  const std::vector<data::Duplicate> repeats = duplicates_of(rows, tuples, table(relation).size);
  TupleRows result{.starts = {0}};
  result.starts.reserve(tuples.size() + 1);
  result.rows.reserve(tuples.size() + repeats.size());
  for (const Row tuple : tuples) {
    result.rows.push_back(source_row(rows, data::first_row_of(tuple, rows.duplicates)));
    auto repeat = std::ranges::lower_bound(repeats, tuple, {}, &data::Duplicate::tuple);
    for (; repeat != repeats.end() && repeat->tuple == tuple; ++repeat) {
      result.rows.push_back(source_row(rows, repeat->row));
    }
    result.starts.push_back(result.rows.size());
  }
  return result;
}

std::vector<std::string> Database::column_names(RelationId relation) const {
  return provenance_->relations[relation].column_names;
}

NamedCells Database::keys_of(RelationId relation, const std::vector<Row>& tuples) const {
  const data::Link* link = only_link(*provenance_, relation);
  if (link == nullptr || !link->is_table() || link->is_protected) return {};
  const data::TableSource& table = *link->source->table();
  const std::size_t size = table.identity().key_size;
  NamedCells keys;
  if (size == 0) return keys;
  for (std::size_t i = 0; i < size; ++i) keys.columns.push_back(table.identity().columns[i].name);
  for (const data::Cells& identity :
       table.identities(first_rows_of(provenance_->relations[relation], tuples))) {
    keys.rows.push_back(texts_of(std::span(identity).first(size)));
  }
  return keys;
}

NamedCells Database::whole_rows(RelationId relation, const std::vector<Row>& tuples,
                                const Control& control) const {
  const data::Link* link = only_link(*provenance_, relation);
  if (link == nullptr || link->is_protected || has_changed()) return {};
  NamedCells found{link->header};
  found.columns.resize(link->width());
  found.rows.resize(tuples.size());
  // A database may have given the rows in another order than that of their numbers.
  const data::RowNumbers numbers = first_rows_of(provenance_->relations[relation], tuples);
  std::vector<std::size_t> order(tuples.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t place) { return numbers[place]; });
  data::RowNumbers rows = numbers;
  std::ranges::sort(rows);
  const auto on_found = [&](std::size_t place, const data::Cells& row) {
    if (found.rows[order[place]].empty()) found.rows[order[place]] = texts_of(row);
  };
  link->source->find_rows(rows, on_found, control);
  return found;
}

std::vector<data::Cells> Database::identities(RelationId relation, const std::vector<Row>& tuples) const {
  const data::Link* link = only_link(*provenance_, relation);
  assert(link != nullptr && link->is_table() && !link->is_protected);
  return link->source->table()->identities(first_rows_of(provenance_->relations[relation], tuples));
}

std::vector<ValueId> Database::encode(const std::vector<Decimal>& numbers) {
  const data::ScanField field{.type = ValueType::Float};
  data::SourceColumns encoded{.columns = std::vector<std::vector<ValueId>>(1)};
  data::Batch batch;
  for (const Decimal& number : numbers) {
    batch.add_number(field, number.text());
    batch.end_rows(encoded.lines.size() + batch.size());
    if (batch.is_large()) batch.flush(dictionary_, 0, encoded);
  }
  batch.flush(dictionary_, 0, encoded);
  return std::move(encoded.columns.front());
}

RelationId Database::add_table(Table table) {
  assert(std::ranges::all_of(table.columns, [&](const auto& column) { return column.size() == table.size; }));
  provenance_->relations.push_back({.column_names = std::vector<std::string>(table.columns.size())});
  tables_.push_back(std::move(table));
  return tables_.size() - 1;
}

void Database::protect(RelationId relation, const std::vector<Row>& tuples) {
  Table& table = tables_[relation];
  if (tuples.empty() || (table.costs.empty() && table.uniform_cost == kProtected)) return;
  table.costs.resize(table.size, table.uniform_cost);
  for (const Row tuple : tuples) table.costs[tuple] = kProtected;
}

bool Database::is_stale() const {
  const auto is_server = [](const std::optional<data::Link>& link) { return link && link->file.empty(); };
  return has_changed() || std::ranges::any_of(provenance_->links, is_server);
}

bool Database::has_changed() const {
  return std::ranges::any_of(provenance_->stamps, [](const auto& stamp) {
    data::FileStamp now = data::FileStamp::of(stamp.first);
    // When root opens a database, even to read it, SQLite sets the owner of its log again.
    if (stamp.first.ends_with("-wal")) now.changed = stamp.second.changed;
    return now != stamp.second;
  });
}

}  // namespace delprop
