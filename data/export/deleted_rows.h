#pragma once

#include <cstdint>
#include <vector>

#include "data/export/export.h"
#include "data/load/provenance.h"

namespace delprop::data {

/// The rows to delete from one linked input.
struct DeletedRows {
  const Link* link = nullptr;
  std::vector<std::uint64_t> lines;  ///< The rows' numbers in their source, ascending.
  std::size_t input = 0;             ///< An index into Database::inputs().
  bool is_referred_to = false;       ///< A foreign key leads here from another input that loses rows.
};

/// Maps deleted tuples to their rows, with one entry for each linked input. It makes the checks of
/// check_deletions(), and warns of deleted inline facts.
std::vector<DeletedRows> find_deleted_rows(const Database& database,
                                           const std::vector<RelationDeletions>& deletions,
                                           std::vector<Notice>& notices, const Control& control);

/// Throws Fault if a data file has changed since it was read.
void require_fresh(const Database& database);

}  // namespace delprop::data
