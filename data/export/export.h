// Carrying deletions back to the sources. These read the files again, and throw Fault if one has changed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "data/load/database.h"
#include "data/source_cell.h"

namespace delprop {

struct RemainingFile {
  std::filesystem::path file;
  std::uint64_t removed_rows = 0;
};

struct Remaining {
  std::vector<RemainingFile> files;
  std::vector<Notice> notices;
};

/// Writes a copy of every input into `folder` without the deleted rows, in its own dialect and encoding.
/// Nothing is written if a copy would replace an input, or one of the `spared` files.
Remaining write_remaining(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const std::filesystem::path& folder, const Control& control,
                          const std::vector<std::string>& spared = {});

struct SourceColumn {
  std::string name;
  bool collated = false;  ///< SQLite compares it loosely, as with NOCASE.
};

/// What to delete from the table behind one input: every row that has one of these combinations of cells.
struct TableDeletions {
  std::string relation;
  std::string source;
  std::string table;  ///< The `name` option, else a file's name without extensions, else the relation's.
  bool is_view = false;
  std::vector<SourceColumn> columns;
  std::vector<std::vector<SourceCell>> rows;  ///< Distinct.
};

struct SourceDeletions {
  std::vector<TableDeletions> tables;
  std::vector<Notice> notices;
};

SourceDeletions spell_deletions(const Database& database, const std::vector<RelationDeletions>& deletions,
                                const Control& control);

}  // namespace delprop
