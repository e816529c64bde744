// The handlers of the requests about one document. Each converts an answer from analysis/editor to the JSON
// that LSP prescribes, without waiting for anything.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/editor/outline.h"
#include "daemon/lsp/workspace/workspace.h"

namespace delprop::lsp {

struct DocumentRequest {
  /// Throws if `parameters` names no open document.
  DocumentRequest(Workspace& owner, const Json& parameters);

  std::uint32_t offset() const;  ///< The byte offset of the request's `position`.
  Span span() const;             ///< The request's `range`, or the whole text if it has none.
  /// A WorkspaceEdit that makes these edits to the document.
  Json workspace_edit(const std::vector<TextEdit>& edits);

  const Workspace& workspace;
  const Json& params;
  OpenDocument& open;
  const Document& document;
  Positions positions;
};

Json hover(DocumentRequest& request);

Json completion(DocumentRequest& request);
Json signature_help(DocumentRequest& request);

Json definition(DocumentRequest& request);
Json references(DocumentRequest& request);
Json highlights(DocumentRequest& request);
Json document_links(DocumentRequest& request);

Json prepare_rename(DocumentRequest& request);
Json rename(DocumentRequest& request);

Json document_symbols(DocumentRequest& request);
Json folding_ranges(DocumentRequest& request);
/// Appends a SymbolInformation for each symbol and, after it, its children.
void flatten_symbols(const std::vector<editor::Symbol>& symbols, const std::string& container,
                     const std::string& uri, Positions& positions, Json& flat);

Json semantic_tokens(DocumentRequest& request);
Json semantic_legend();

Json code_lenses(DocumentRequest& request);
Json inlay_hints(DocumentRequest& request);
/// The LSP Commands "Solve...", "Explain" and "Curve" for a query. There are none for a query that cannot be
/// run.
std::vector<Json> query_commands(const DocumentRequest& request, const QueryEntry& entry);

Json code_actions(DocumentRequest& request);
Json formatting(DocumentRequest& request);

}  // namespace delprop::lsp
