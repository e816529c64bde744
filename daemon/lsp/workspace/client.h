// What a client said of itself in `initialize`. The defaults describe a client that supports nothing
// optional.
#pragma once

#include <map>
#include <string>

#include "daemon/lsp/workspace/positions.h"
#include "daemon/lsp/workspace/protocol.h"

namespace delprop::lsp {

struct ClientCapabilities {
  PositionEncoding encoding = PositionEncoding::Utf16;
  std::string encoding_name = "utf-16";
  bool markdown = false;
  bool snippets = false;
  bool parameter_offsets = false;
  bool symbol_trees = false;
  bool prepares_rename = false;
  bool versioned_edits = false;
  bool creates_progress = false;
  bool shows_documents = false;
  bool asks_questions = false;
  bool has_configuration = false;
  bool refreshes_hints = false;
  bool refreshes_lenses = false;
  /// The client's own commands for the code lenses, keyed by view: "solve", "explain" or "curve".
  std::map<std::string, std::string> commands;
};

/// Reads the parameters of `initialize`. Whatever is missing or malformed counts as not supported.
ClientCapabilities read_client(const Json& initialize_params);

}  // namespace delprop::lsp
