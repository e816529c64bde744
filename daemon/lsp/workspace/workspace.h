// One client's documents, folders and settings.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "analysis/document.h"
#include "daemon/lsp/workspace/client.h"
#include "daemon/lsp/workspace/data_checks.h"
#include "daemon/lsp/workspace/positions.h"
#include "daemon/lsp/workspace/settings.h"
#include "engine/request.h"

namespace delprop::lsp {

struct OpenDocument {
  std::string uri;   ///< As the client spelled it.
  std::string path;  ///< Empty unless the URI names a file.
  std::int64_t version = 0;
  Document document;
  DataChecks data_checks;
  bool edited = false;             ///< Since its diagnostics were last published.
  std::size_t published_data = 0;  ///< A hash of the warnings on data files among those.
};

struct Workspace {
  Client client;
  Settings settings;
  std::vector<std::string> folders;
  std::map<std::string, OpenDocument> documents;  ///< By path, so that any spelling finds one; else by URI.

  OpenDocument& open(const std::string& uri, std::int64_t version, std::string text);
  void close(const std::string& uri);
  /// Null if it is not open.
  OpenDocument* find(const std::string& uri);
  /// Throws rpc::Error if it is not open.
  OpenDocument& at(const std::string& uri);

  Positions positions(const OpenDocument& open) const { return {open.document, client.encoding}; }
  /// Where the document's paths to data start.
  std::string data_folder(const OpenDocument& open) const;
  /// The editor's text as a job takes it.
  QueryFile source(const OpenDocument& open) const;
};

}  // namespace delprop::lsp
