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

/// A table's rows are counted for the hover only up to this number, since counting can take any time.
inline constexpr std::size_t kMaxCountedRows = 10'000;

struct TableSample {
  std::vector<std::vector<std::string>> rows;
  std::size_t size = 0;  ///< The table's number of rows, up to kMaxCountedRows.
};

/// What the server knows of a SQL document's database. Schemas keeps it up to date.
struct SqlState {
  bool opted_in = false;  ///< A command has asked for this file's verdicts.
  std::string allowed;    ///< The database that a command has given permission to connect to.
  std::string location;   ///< The path or address of the database that the other fields describe.
  std::string reading;    ///< The `input` and `dialect` comments with which the schema was fetched.
  std::vector<std::function<void()>> waiting;  ///< The callbacks to run once the schema is fetched.
  rpc::Subscription fetching;                  ///< Set while a fetch is under way.
  bool is_fetched = false;
  std::string failure;       ///< Why there is no schema.
  bool is_withheld = false;  ///< `failure` says only that delprop had no permission to connect.
  std::map<TableName, TableSample> samples;
  WatchedFiles files;  ///< The local files that the schema was read from.
};

struct OpenDocument {
  std::string uri;   ///< The URI as the client spelt it.
  std::string path;  ///< Empty unless the URI names a file.
  std::int64_t version = 0;
  Document document;
  DataChecks data_checks;
  bool edited = false;  ///< The diagnostics must be published, whether or not the data has changed.
  std::size_t published_data_hash = 0;  ///< A hash of the diagnostics on data that were last published.
  /// The last solve's warnings that have a quick fix. An edit drops them.
  std::vector<Diagnostic> solve_warnings;
  SqlState sql;

  /// Whether delprop reports on this document. A SQL file is left to the user's other tools until a comment
  /// or a command opts it in.
  bool is_enabled() const {
    return document.language() != Language::Sql || sql.opted_in || document.opts_in();
  }
};

struct Workspace {
  ClientCapabilities client;
  Settings settings;
  std::vector<std::string> folders;
  /// The open documents. The key is the file's path, so that any spelling of its URI finds it, or else the
  /// URI.
  std::map<std::string, OpenDocument> documents;

  OpenDocument& open(const std::string& uri, std::int64_t version, std::string text, Language language);
  void close(const std::string& uri);
  /// The document with that URI, or null if it is not open.
  OpenDocument* find(const std::string& uri);
  /// The document with that URI. Throws rpc::Error if it is not open.
  OpenDocument& at(const std::string& uri);

  Positions positions(const OpenDocument& open) const { return {open.document, client.encoding}; }
  /// The folder against which the document's relative paths to data are resolved.
  std::string data_folder(const OpenDocument& open) const;
  /// The database that a comment of the document names, or else the one in the settings, or else an empty
  /// string. A path is made absolute.
  std::string database(const OpenDocument& open) const;
  /// The editor's text as a job takes it.
  QueryFile source(const OpenDocument& open) const;

 private:
  /// The folder against which relative paths in the settings are resolved: the innermost workspace folder
  /// that holds the document, or else the first one, or else the document's own folder.
  std::filesystem::path root_of(const OpenDocument& open) const;
};

}  // namespace delprop::lsp
