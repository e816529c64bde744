#include <nlohmann/json.hpp>

#include "daemon/lsp/features/features.h"

namespace delprop::lsp {

DocumentRequest::DocumentRequest(Workspace& owner, const Json& parameters)
    : workspace(owner),
      params(parameters),
      open(owner.at(parameters.at("textDocument").at("uri"))),
      document(open.document),
      positions(owner.positions(open)) {}

std::uint32_t DocumentRequest::offset() const {
  return positions.offset(params.at("position"));
}

Span DocumentRequest::span() const {
  if (params.contains("range")) return positions.span(params["range"]);
  return {0, static_cast<std::uint32_t>(document.text().size())};
}

Json DocumentRequest::workspace_edit(const std::vector<TextEdit>& edits) {
  Json edit;
  if (workspace.client.versioned_edits) {
    edit["documentChanges"][0] = {{"textDocument", {{"uri", open.uri}, {"version", open.version}}},
                                  {"edits", positions.edits(edits)}};
  } else {
    edit["changes"][open.uri] = positions.edits(edits);
  }
  return edit;
}

}  // namespace delprop::lsp
