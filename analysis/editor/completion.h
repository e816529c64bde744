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
  std::string snippet;  ///< The text with ${1:placeholders}, where those help.
};

struct Completions {
  Span replaced;                      ///< The part of the word that is already typed.
  std::vector<CompletionItem> items;  ///< The likeliest first. The editor filters them.
};

/// What completion needs to know of files, which the analysis itself never touches.
struct DataLookup {
  /// The names in a folder, given as in a `filename`. Those of folders end with a slash.
  std::function<std::vector<std::string>(const std::string& folder)> list_folder;
  /// The column names in the file of the relation's one input.
  std::function<std::vector<std::string>(const Relation& relation)> read_header;
};

Completions complete(const Document& document, std::uint32_t offset, const DataLookup& data);

}  // namespace delprop::editor
