#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

enum class CompletionKind { Relation, Query, Variable, Keyword, Type, Option, Value, File, Folder, Column };

struct CompletionItem {
  std::string label;
  CompletionKind kind = CompletionKind::Value;
  std::string detail;
  std::string text;     ///< What to insert, if not the label.
  std::string snippet;  ///< The text with ${1:placeholders}; empty if it needs none.
};

struct Completions {
  Span replaced;                      ///< The part of the word that is already typed.
  std::vector<CompletionItem> items;  ///< The likeliest come first. The editor filters them by what is typed.
};

/// Callbacks through which completion reads files, which the analysis itself never touches.
struct DataLookup {
  /// Lists the names in a folder, whose path is written as in a `filename`. Names of folders end with a
  /// slash.
  std::function<std::vector<std::string>(const std::string& folder)> list_folder;
  /// Reads the column names of the relation's data file. The relation is given with at most one input.
  std::function<std::vector<std::string>(const Relation& relation)> read_header;
};

Completions complete(const Document& document, std::uint32_t offset, const DataLookup& data);

}  // namespace delprop::editor
