#include "data/load/database.h"

#include <algorithm>
#include <charconv>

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

}  // namespace

std::optional<ValueId> Database::find(std::string_view text, ValueType type) const {
  std::string scratch;
  if (type == ValueType::Symbol) return dictionary_.find(compose(text, scratch));
  const auto number = data::canonical_number(text);
  return number ? dictionary_.find(*number) : std::nullopt;
}

std::optional<long double> Database::number(ValueId value) const {
  if (value < data::kFirstTextId) return value;
  const auto canonical = data::canonical_number(text(value));
  if (!canonical) return std::nullopt;
  long double number = 0;
  std::from_chars(canonical->data(), canonical->data() + canonical->size(), number);
  return number;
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

bool Database::is_stale() const {
  return std::ranges::any_of(provenance_->stamps, [](const auto& stamp) {
    data::FileStamp now = data::FileStamp::of(stamp.first);
    // When root opens a database, even to read it, SQLite sets the owner of its log again.
    if (stamp.first.ends_with("-wal")) now.changed = stamp.second.changed;
    return now != stamp.second;
  });
}

}  // namespace delprop
