#include "data/export/deleted_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"

namespace delprop::data {
namespace {

/// How deleting rows from the source of `link` reaches `other`; empty if it does not.
std::string overlap(const Link& link, const Link& other) {
  if (link.shares_source_with(other)) {
    if (link.relation != other.relation)
      return fmt::format("{} and {} both read {}", link.relation_name, other.relation_name, link.name);
    // Equal readings give each tuple the same rows.
    if (link.reads_like(other) && link.fields == other.fields) return "";
    return fmt::format("{} reads {} in two ways", link.relation_name, link.name);
  }
  const TableSchema* view = &other.source->schema();
  const TableSchema* table = &link.source->schema();
  if (view->view.empty()) std::swap(view, table);
  if (!link.stamp.is_same_file(other.stamp) || view->view.empty()) return "";
  return fmt::format("the view {} may share rows with {} in {}", quote_value(view->name.back()),
                     quote_value(table->name.back()), link.name);
}

void warn_if_shared(const DeletedRows& deleted, const std::vector<DeletedRows>& all,
                    std::vector<Notice>& notices) {
  const Link& link = *deleted.link;
  const auto is_said = [&](const Notice& notice) { return notice.place.path == link.name; };
  if (deleted.lines.empty() || std::ranges::any_of(notices, is_said)) return;
  for (const DeletedRows& other : all) {
    const std::string cause = overlap(link, *other.link);
    if (cause.empty()) continue;
    notices.push_back({Severity::Warning,
                       "shared-source",
                       cause + ", so deleting rows from it may remove more answers than reported",
                       {.path = link.name}});
    return;
  }
}

}  // namespace

void require_fresh(const Database& database) {
  if (database.has_changed()) throw Fault("a data file has changed since it was read; solve again");
}

std::vector<DeletedRows> find_deleted_rows(const Database& database,
                                           const std::vector<RelationDeletions>& deletions,
                                           std::vector<Notice>& notices, const Control& /*control*/) {
  require_fresh(database);
  const auto& links = database.provenance().links;
  std::vector<std::vector<std::uint64_t>> lines(links.size());
  for (const RelationDeletions& relation : deletions) {
    const TupleRows found = database.rows_of(relation.relation, relation.tuples);
    for (const SourceRow& row : found.rows) lines[row.input].push_back(row.row);
  }
  std::vector<DeletedRows> deleted;
  for (std::size_t input = 0; input < links.size(); ++input) {
    std::ranges::sort(lines[input]);
    if (links[input]) {
      deleted.push_back({&*links[input], std::move(lines[input])});
    } else if (!lines[input].empty()) {
      const InputSummary& facts = database.inputs()[input];
      notices.push_back(
          {Severity::Warning,
           "inline-facts",
           fmt::format("the export leaves out {} of {} to delete from the query file, starting here",
                       counted(lines[input].size(), "inline fact"), facts.relation),
           {facts.source, lines[input][0]}});
    }
  }
  for (const DeletedRows& rows : deleted) warn_if_shared(rows, deleted, notices);
  return deleted;
}

}  // namespace delprop::data
