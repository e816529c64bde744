// The warnings on a document's `.input`s. Each file's top is read once, not at every keystroke.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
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
  /// Checks each `.input` of the document against its file, reusing the outcomes that are cached.
  DataReport run(const Document& document, const std::string& data_folder);
  /// Forgets what it knew of files that have changed, and returns whether there were any.
  bool forget_changed_files();

 private:
  /// A cached diagnostic. It has no span, since edits elsewhere move the `.input`.
  struct Finding {
    Diagnostic diagnostic;
    std::optional<std::size_t> option;  ///< The index of the option at fault; empty if the whole `.input` is.
  };
  struct Check {
    std::string file;  ///< The path of the input's file; empty if the file does not exist.
    std::vector<Finding> findings;
    WatchedFiles watched;
    bool settled = true;  ///< False if a stamp was too recent to trust, so the check must be run again.
  };

  static Check run_check(const Relation& relation, const Input& input, const std::string& data_folder);

  /// The cached checks. A key holds everything that the outcome depends on, except the contents of the files.
  std::unordered_map<std::string, Check> checks_;
};

}  // namespace delprop::lsp
