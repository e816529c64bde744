#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "daemon/lsp/workspace/watch_stamp.h"
#include "daemon/lsp/workspace/workspace.h"

namespace delprop::lsp {

/// `workspace/symbol`, over the open documents and the query files in the workspace's folders. Files are read
/// when a search first needs them, and for a bounded time in each search, so a huge folder fills in
/// gradually.
class SymbolSearch {
 public:
  /// The symbols whose names hold the letters of `pattern` in order, in any case.
  Json find(const Workspace& workspace, const std::string& pattern);

 private:
  struct IndexedFile {
    WatchStamp stamp;
    Json symbols = Json::array();
  };

  void refresh(const Workspace& workspace);

  std::map<std::string, IndexedFile> files_;
};

}  // namespace delprop::lsp
