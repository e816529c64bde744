// What a Database holds besides its tables: where each tuple came from.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "data/link/link.h"
#include "data/store/duplicates.h"

namespace delprop::data {

/// The rows that one input gave a relation.
struct Segment {
  std::uint32_t input = 0;
  Row first_row = 0;  ///< The index of its first row among all the relation's rows, duplicates included.
  std::shared_ptr<const LineMap> lines;
};

struct RelationRows {
  std::vector<std::string> column_names;
  std::vector<Segment> segments;
  std::vector<Duplicate> duplicates;
};

struct Provenance {
  std::vector<RelationRows> relations;
  std::vector<std::optional<Link>> links;  ///< One for each of Database::inputs(); empty for inline facts.
  /// Each path that the load depended on, and its stamp.
  std::vector<std::pair<std::string, FileStamp>> stamps;
  std::filesystem::path query_file;
};

}  // namespace delprop::data
