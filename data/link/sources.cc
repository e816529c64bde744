#include "data/link/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

namespace delprop::data {
namespace {

/// A column that an input wants, and where it goes.
struct WantedColumn {
  const ScanField* field;
  std::vector<ValueId>* target;
};

void add_wanted_columns(const Link& link, InputRows& rows, std::vector<WantedColumn>& wanted) {
  rows.columns.resize(link.fields.size());
  for (std::size_t i = 0; i < link.fields.size(); ++i) wanted.push_back({&link.fields[i], &rows.columns[i]});
  if (link.cost) wanted.push_back({&*link.cost, &rows.costs});
  if (link.protection) wanted.push_back({&*link.protection, &rows.protection});
}

/// Reads the source of links[first] for every link that reads it alike.
void read_group(std::vector<Link>& links, std::size_t first, std::vector<InputRows>& rows,
                Dictionary& dictionary, const Control& control) {
  std::vector<std::size_t> members;
  std::vector<WantedColumn> wanted;
  for (std::size_t i = first; i < links.size(); ++i) {
    if (rows[i].lines || (i != first && !links[i].reads_like(links[first]))) continue;
    members.push_back(i);
    add_wanted_columns(links[i], rows[i], wanted);
  }
  ScanRequest scan = links[first].scan;
  scan.finds_rows = std::ranges::any_of(members, [&](std::size_t i) { return !links[i].is_protected; });
  std::vector<ScanField>& fields = scan.fields;
  for (const WantedColumn& column : wanted) {
    if (std::ranges::count(fields, *column.field) == 0) fields.push_back(*column.field);
  }
  SourceColumns source = links[first].source->scan(scan, dictionary, links[first].notices, control);
  std::vector<const std::vector<ValueId>*> taken(fields.size());
  for (const WantedColumn& column : wanted) {
    const std::size_t at = std::ranges::find(fields, *column.field) - fields.begin();
    if (taken[at] == nullptr) {
      *column.target = std::move(source.columns[at]);
      taken[at] = column.target;
    } else {
      *column.target = *taken[at];
    }
  }
  const auto lines = std::make_shared<const LineMap>(std::move(source.lines));
  for (const std::size_t member : members) {
    rows[member].lines = lines;
    links[member].source = links[first].source;
  }
}

}  // namespace

std::vector<InputRows> read_links(std::vector<Link>& links, Dictionary& dictionary, const Control& control) {
  std::vector<InputRows> rows(links.size());
  for (std::size_t first = 0; first < links.size(); ++first) {
    if (!rows[first].lines) read_group(links, first, rows, dictionary, control);
  }
  return rows;
}

InputRows read_facts(const Relation& relation, Dictionary& dictionary) {
  assert(relation.facts);
  std::vector<ScanField> fields;
  fields.reserve(relation.columns.size());
  for (const Column& column : relation.columns) {
    if (column.kind != ColumnKind::RowId)
      fields.push_back({.type = column.type, .label = "a fact of " + relation.name});
  }
  SourceColumns source;
  source.columns.resize(fields.size());
  Batch batch;
  for (const Fact& fact : *relation.facts) {
    if (fact.values.size() != fields.size()) {
      throw Fault(fmt::format("this fact has {} values, but {} has {}", fact.values.size(), relation.name,
                              fields.size()),
                  {.span = fact.span});
    }
    try {
      for (std::size_t i = 0; i < fields.size(); ++i) batch.add(fields[i], fact.values[i].text);
    } catch (const RowFault& fault) {
      throw Fault(fault.what(), {.span = fact.span});
    }
    batch.end_rows(fact.line);
    if (batch.is_large()) batch.flush(dictionary, 0, source);
  }
  batch.flush(dictionary, 0, source);
  return {.columns = std::move(source.columns),
          .lines = std::make_shared<const LineMap>(std::move(source.lines))};
}

}  // namespace delprop::data
