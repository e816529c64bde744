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

/// Warns where SQL would delete from a table whose name stands for two sources.
void warn_of_equal_table_names(const std::vector<DeletedRows>& deleted, std::vector<Notice>& notices);

void require_fresh(const Database& database);

/// Reads the source again for the cells of these rows.
TableDeletions spell_rows(const DeletedRows& deleted, const Control& control);

}  // namespace delprop::data
