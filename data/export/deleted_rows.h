#pragma once

#include <cstdint>
#include <vector>

#include "data/export/export.h"
#include "data/load/provenance.h"

namespace delprop::data {

/// The rows to delete from one linked input.
struct DeletedRows {
  const Link* link = nullptr;
  std::vector<std::uint64_t> lines;  ///< Ascending.
};

/// One entry for each linked input. Warns of deleted inline facts and of shared sources.
std::vector<DeletedRows> find_deleted_rows(const Database& database,
                                           const std::vector<RelationDeletions>& deletions,
                                           std::vector<Notice>& notices);

void require_fresh(const Database& database);

}  // namespace delprop::data
