// Exports deletions as a script or as copies of the sources. These functions read the files again, and throw
// Fault if one has changed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// Makes the checks of an export, without exporting. Throws Fault if a protected row would be deleted too,
/// through a shared source or a cascade. Returns warnings on what else would happen at the source.
std::vector<Notice> check_deletions(const Database& database, const std::vector<RelationDeletions>& deletions,
                                    const Control& control);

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

struct SqlScript {
  std::string text;
  std::vector<Notice> notices;
};

/// Writes a script of DELETE statements in the dialect of each source, as one transaction where the engine
/// allows. The statements for a text file run on both SQLite and PostgreSQL.
SqlScript deletion_script(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const Control& control);

}  // namespace delprop
