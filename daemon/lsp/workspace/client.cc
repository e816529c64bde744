#include "daemon/lsp/workspace/client.h"

#include <nlohmann/json.hpp>

namespace delprop::lsp {
namespace {

void choose_encoding(const Json& offered, ClientCapabilities& client) {
  for (const Json& name : offered) {
    if (name != "utf-8" && name != "utf-16" && name != "utf-32") continue;
    client.encoding_name = name;
    if (name == "utf-8") client.encoding = PositionEncoding::Utf8;
    if (name == "utf-32") client.encoding = PositionEncoding::Utf32;
    return;
  }
}

}  // namespace

ClientCapabilities read_client(const Json& initialize_params) {
  const Json& capabilities = descend(initialize_params, {"capabilities"});
  const auto has = [&](std::initializer_list<const char*> path) {
    return descend(capabilities, path) == true;
  };
  const Json& formats = descend(capabilities, {"textDocument", "hover", "contentFormat"});
  ClientCapabilities client{
      .markdown = formats.is_array() && !formats.empty() && formats.front() == "markdown",
      .snippets = has({"textDocument", "completion", "completionItem", "snippetSupport"}),
      .parameter_offsets = has({"textDocument", "signatureHelp", "signatureInformation",
                                "parameterInformation", "labelOffsetSupport"}),
      .symbol_trees = has({"textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport"}),
      .prepares_rename = has({"textDocument", "rename", "prepareSupport"}),
      .versioned_edits = has({"workspace", "workspaceEdit", "documentChanges"}),
      .creates_progress = has({"window", "workDoneProgress"}),
      // Helix supports showDocument without declaring it, and would squeeze a message into one line.
      .shows_documents = has({"window", "showDocument", "support"}) ||
                         descend(initialize_params, {"clientInfo", "name"}) == "helix",
      .asks_questions = !descend(capabilities, {"window", "showMessage"}).is_null(),
      .has_configuration = has({"workspace", "configuration"}),
      .refreshes_hints = has({"workspace", "inlayHint", "refreshSupport"}),
      .refreshes_lenses = has({"workspace", "codeLens", "refreshSupport"}),
  };
  choose_encoding(descend(capabilities, {"general", "positionEncodings"}), client);
  for (const char* view : {"solve", "explain", "curve"}) {
    const Json& command = descend(initialize_params, {"initializationOptions", "clientCommands", view});
    if (command.is_string()) client.commands[view] = command;
  }
  return client;
}

}  // namespace delprop::lsp
