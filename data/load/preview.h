// A look at the top of a relation's files, for the editor and for `check`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/schema.h"
#include "base/fault.h"

namespace delprop {

struct Preview {
  std::string source;          ///< The source's name in messages.
  std::filesystem::path file;  ///< The absolute path. It is empty if the options name no valid file.
  bool exists = false;
  std::uint64_t bytes = 0;            ///< The size of the file.
  std::optional<TableSchema> schema;  ///< The types and keys, if the source is a table.
  /// The files whose arrival, change or removal could change this preview.
  std::vector<std::filesystem::path> watched;
  Span span;  ///< The span of the `.input`, or of the relation's name if it has none.

  std::vector<std::string> header;             ///< Every column of the file; empty without a header.
  std::vector<std::vector<std::string>> rows;  ///< The first rows, with every column of the file.
  std::vector<std::size_t> columns;  ///< The columns that the relation takes, or none if one is missing.
  /// The problems found, each with a span. What would stop a solve is a Warning, with the code
  /// "missing-file", "missing-column", "bad-option" or "unreadable-data"; what a solve would only warn of is
  /// Information.
  std::vector<Notice> notices;
};

/// One Preview for each `.input`, or for the default file if the relation has no `.input` and no facts.
/// It reads only the top of regular files, never waits and throws no Fault. A relation with no columns and
/// no `.decl` is taken to have an unknown arity. `database` is as in LoadOptions, and is the only server that
/// is asked.
std::vector<Preview> preview_inputs(const Relation& relation, const std::filesystem::path& data_folder,
                                    std::size_t max_rows = 5, const std::string& database = {});

}  // namespace delprop
