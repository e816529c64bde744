// Carrying deletions back to the sources. These read the files again, and throw Fault if one has changed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// What every export checks. Throws Fault if a protected row would go too, through a shared source or a
/// cascade, and warns of what else would happen at the source.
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

/// One transaction, in the dialect of each source; what it says of a text file, SQLite and PostgreSQL both
/// run.
SqlScript deletion_script(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const Control& control);

}  // namespace delprop
