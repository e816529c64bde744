#include "data/export/deleted_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "data/export/guard.h"

namespace delprop::data {

void require_fresh(const Database& database) {
  if (database.has_changed()) throw Fault("a data file has changed since it was read; solve again");
}

std::vector<DeletedRows> find_deleted_rows(const Database& database,
                                           const std::vector<RelationDeletions>& deletions,
                                           std::vector<Notice>& notices, const Control& control) {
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
      deleted.push_back({&*links[input], std::move(lines[input]), input});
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
  guard_export(database, deleted, notices, control);
  return deleted;
}

}  // namespace delprop::data
