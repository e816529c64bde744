#include <algorithm>
#include <nlohmann/json.hpp>

#include "analysis/editor/inputs.h"
#include "analysis/editor/names.h"
#include "daemon/lsp/features/features.h"
#include "daemon/rpc/uri.h"

namespace delprop::lsp {
namespace {

/// The values of DocumentHighlightKind in LSP.
constexpr int kReadHighlight = 2;
constexpr int kWriteHighlight = 3;

/// Whether the span is one of `spans`, which must be in order.
bool is_among(const std::vector<Span>& spans, Span span) {
  return std::ranges::binary_search(spans, span);
}

}  // namespace

Json definition(DocumentRequest& request) {
  Json locations = Json::array();
  for (const Span span : editor::definitions(request.document, request.offset())) {
    locations.push_back(Location{request.open.uri, request.positions.range(span)});
  }
  return locations;
}

Json references(DocumentRequest& request) {
  const bool all = descend(request.params, {"context", "includeDeclaration"}) != false;
  const auto defining = editor::definitions(request.document, request.offset());
  Json locations = Json::array();
  for (const auto& occurrence : editor::references(request.document, request.offset())) {
    // A variable, or a relation in a rule, counts as a reference even where it also serves as the definition.
    const bool only_used =
        occurrence.mention->role == Role::Variable ||
        (occurrence.mention->role == Role::Relation && occurrence.statement->kind == StatementKind::Rule);
    if (!all && !only_used && is_among(defining, occurrence.span())) continue;
    locations.push_back(Location{request.open.uri, request.positions.range(occurrence.span())});
  }
  return locations;
}

Json highlights(DocumentRequest& request) {
  const auto defining = editor::definitions(request.document, request.offset());
  Json found = Json::array();
  for (const auto& occurrence : editor::references(request.document, request.offset())) {
    found.push_back({{"range", request.positions.range(occurrence.span())},
                     {"kind", is_among(defining, occurrence.span()) ? kWriteHighlight : kReadHighlight}});
  }
  return found;
}

Json document_links(DocumentRequest& request) {
  Json links = Json::array();
  const std::string folder = request.workspace.data_folder(request.open);
  for (const auto& [relation, input, file] : request.open.data_checks.run(request.document, folder).files) {
    links.push_back(
        {{"range", request.positions.range(editor::link_span(request.document, *relation, *input))},
         {"target", rpc::uri_of_path(file)}});
  }
  return links;
}

}  // namespace delprop::lsp
