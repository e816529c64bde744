// The warnings on a document's `.input`s. Each file's top is read once, not at every keystroke.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "analysis/document.h"
#include "daemon/lsp/workspace/watch_stamp.h"

namespace delprop::lsp {

struct LinkedFile {
  const Relation* relation = nullptr;
  const Input* input = nullptr;
  std::string path;
};

struct DataReport {
  std::vector<Diagnostic> diagnostics;
  std::vector<LinkedFile> files;  ///< The linked files that exist.
};

class DataChecks {
 public:
  DataReport run(const Document& document, const std::string& data_folder);
  /// Forgets what it knew of files that have changed, and returns whether there were any.
  bool forget_changed_files();

 private:
  /// It has no span, since edits elsewhere move the `.input`.
  struct Finding {
    Diagnostic diagnostic;
    std::optional<std::size_t> option;  ///< The one at fault, else the whole `.input` is.
  };
  struct Check {
    std::string file;  ///< Empty if it does not exist.
    std::vector<Finding> findings;
    std::vector<std::pair<std::string, WatchStamp>> watched;
    bool settled = true;
  };

  static Check run_check(const Relation& relation, const Input& input, const std::string& data_folder);

  /// The key is everything that the outcome depends on, except the files.
  std::unordered_map<std::string, Check> checks_;
};

}  // namespace delprop::lsp
