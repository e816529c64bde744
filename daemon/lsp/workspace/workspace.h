// One client's documents, folders and settings.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "analysis/document.h"
#include "daemon/lsp/workspace/client.h"
#include "daemon/lsp/workspace/data_checks.h"
#include "daemon/lsp/workspace/positions.h"
#include "daemon/lsp/workspace/settings.h"
#include "daemon/rpc/event_loop.h"
#include "engine/request.h"

namespace delprop::lsp {

/// A hover tells the size of a table only up to here, since counting can take any time.
inline constexpr std::size_t kMostCountedRows = 10'000;

struct TableSample {
  std::vector<std::vector<std::string>> rows;
  std::size_t size = 0;
};

struct SqlState {
  bool opted_in = false;  ///< A command has asked for this file's verdicts.
  std::string allowed;    ///< A server that the file names, and that a command has let it reach.
  std::string location;   ///< The path or address of the database that the other fields describe.
  std::string reading;    ///< The `input` and `dialect` comments with which they were fetched.
  std::vector<std::function<void()>> waiting;
  rpc::Subscription fetching;
  bool is_fetched = false;
  std::string failure;       ///< Why there is no schema.
  bool is_withheld = false;  ///< The failure is only that delprop did not try.
  std::map<TableName, TableSample> samples;
  std::vector<std::pair<std::string, WatchStamp>> files;
};

struct OpenDocument {
  std::string uri;   ///< The URI as the client spelt it.
  std::string path;  ///< Empty unless the URI names a file.
  std::int64_t version = 0;
  Document document;
  DataChecks data_checks;
  bool edited = false;                    ///< Since its diagnostics were last published.
  std::size_t published_data = 0;         ///< A hash of the warnings on data files among those.
  std::vector<Diagnostic> of_last_solve;  ///< Its warnings that have a quick fix; an edit drops them.
  SqlState sql;

  /// A SQL file is left to the user's other tools until a comment or a command opts it in.
  bool is_ours() const { return document.language() != Language::Sql || sql.opted_in || document.opts_in(); }
};

struct Workspace {
  ClientCapabilities client;
  Settings settings;
  std::vector<std::string> folders;
  /// The key is the path, so that any spelling finds it, or else the URI.
  std::map<std::string, OpenDocument> documents;

  OpenDocument& open(const std::string& uri, std::int64_t version, std::string text, Language language);
  void close(const std::string& uri);
  /// The document with that URI, or null if it is not open.
  OpenDocument* find(const std::string& uri);
  /// Throws rpc::Error if it is not open.
  OpenDocument& at(const std::string& uri);

  Positions positions(const OpenDocument& open) const { return {open.document, client.encoding}; }
  /// Where the document's paths to data start.
  std::string data_folder(const OpenDocument& open) const;
  /// What a comment of the document names, else the setting; a path is made absolute. May be empty.
  std::string database(const OpenDocument& open) const;
  /// The editor's text as a job takes it.
  QueryFile source(const OpenDocument& open) const;

 private:
  /// Where a relative path in the settings starts.
  std::filesystem::path root_of(const OpenDocument& open) const;
};

}  // namespace delprop::lsp
