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
  std::size_t input = 0;
  bool is_referred_to = false;  ///< A foreign key leads here from another input that loses rows.
};

/// One entry for each linked input. Makes the checks of check_deletions(), and warns of deleted inline facts.
std::vector<DeletedRows> find_deleted_rows(const Database& database,
                                           const std::vector<RelationDeletions>& deletions,
                                           std::vector<Notice>& notices, const Control& control);

void require_fresh(const Database& database);

}  // namespace delprop::data
