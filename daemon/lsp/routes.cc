#include "daemon/lsp/routes.h"

#include <map>
#include <nlohmann/json.hpp>

#include "daemon/lsp/commands.h"

namespace delprop::lsp {

Feature feature_for(std::string_view method) {
  static const std::map<std::string_view, Feature> features{
      {"textDocument/codeAction", code_actions},
      {"textDocument/codeLens", code_lenses},
      {"textDocument/completion", completion},
      {"textDocument/definition", definition},
      {"textDocument/documentHighlight", highlights},
      {"textDocument/documentLink", document_links},
      {"textDocument/documentSymbol", document_symbols},
      {"textDocument/foldingRange", folding_ranges},
      {"textDocument/formatting", formatting},
      {"textDocument/hover", hover},
      {"textDocument/inlayHint", inlay_hints},
      {"textDocument/prepareRename", prepare_rename},
      {"textDocument/references", references},
      {"textDocument/rename", rename},
      {"textDocument/semanticTokens/full", semantic_tokens},
      {"textDocument/semanticTokens/range", semantic_tokens},
      {"textDocument/signatureHelp", signature_help},
  };
  const auto found = features.find(method);
  return found == features.end() ? nullptr : found->second;
}

bool is_offered(std::string_view method, const OpenDocument& open) {
  if (open.document.language() != Language::Sql || method == "textDocument/completion") return true;
  return open.is_enabled() && (method == "textDocument/hover" || method == "textDocument/codeLens" ||
                               method == "textDocument/codeAction" || method == "textDocument/inlayHint");
}

Json server_capabilities(const ClientCapabilities& client) {
  Json capabilities = Json::parse(R"({
    "textDocumentSync": {"openClose": true, "change": 2, "save": true},
    "codeActionProvider": true,
    "codeLensProvider": {"resolveProvider": false},
    "completionProvider": {"triggerCharacters": [".", "\"", "/", ":", "="]},
    "definitionProvider": true,
    "documentFormattingProvider": true,
    "documentHighlightProvider": true,
    "documentLinkProvider": {"resolveProvider": false},
    "documentSymbolProvider": true,
    "executeCommandProvider": {"workDoneProgress": true},
    "foldingRangeProvider": true,
    "hoverProvider": true,
    "inlayHintProvider": true,
    "referencesProvider": true,
    "renameProvider": true,
    "semanticTokensProvider": {"full": true, "range": true},
    "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
    "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    "workspaceSymbolProvider": true
  })");
  capabilities["positionEncoding"] = client.encoding_name;
  capabilities["executeCommandProvider"]["commands"] = Commands::names();
  capabilities["semanticTokensProvider"]["legend"] = semantic_legend();
  if (client.prepares_rename) capabilities["renameProvider"] = {{"prepareProvider", true}};
  return capabilities;
}

}  // namespace delprop::lsp
