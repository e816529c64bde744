#include <nlohmann/json.hpp>

#include "daemon/lsp/features/features.h"

namespace delprop::lsp {
namespace {

/// The number of the closest SymbolKind in LSP.
int symbol_kind(editor::SymbolKind kind) {
  using enum editor::SymbolKind;
  switch (kind) {
    case Component:
      return 3;  // Namespace
    case Column:
      return 8;  // Field
    case Type:
      return 11;  // Interface
    case Query:
      return 12;  // Function
    case Relation:
      break;
  }
  return 5;  // Class
}

Json symbol_trees(const std::vector<editor::Symbol>& symbols, Positions& positions) {
  Json trees = Json::array();
  for (const editor::Symbol& symbol : symbols) {
    trees.push_back({{"name", symbol.name},
                     {"detail", symbol.detail},
                     {"kind", symbol_kind(symbol.kind)},
                     {"range", positions.range(symbol.span)},
                     {"selectionRange", positions.range(symbol.name_span)},
                     {"children", symbol_trees(symbol.children, positions)}});
  }
  return trees;
}

}  // namespace

void flatten_symbols(const std::vector<editor::Symbol>& symbols, const std::string& container,
                     const std::string& uri, Positions& positions, Json& flat) {
  for (const editor::Symbol& symbol : symbols) {
    flat.push_back({{"name", symbol.name},
                    {"kind", symbol_kind(symbol.kind)},
                    {"location", Location{uri, positions.range(symbol.span)}},
                    {"containerName", container}});
    flatten_symbols(symbol.children, symbol.name, uri, positions, flat);
  }
}

Json document_symbols(DocumentRequest& request) {
  const auto symbols = editor::outline(request.document);
  if (request.workspace.client.symbol_trees) return symbol_trees(symbols, request.positions);
  Json flat = Json::array();
  flatten_symbols(symbols, "", request.open.uri, request.positions, flat);
  return flat;
}

Json folding_ranges(DocumentRequest& request) {
  Json ranges = Json::array();
  for (const auto& [span, comment] : editor::folds(request.document)) {
    const auto [start, end] = request.positions.range(span);
    ranges.push_back({{"startLine", start.line}, {"endLine", end.line}});
    if (comment) ranges.back()["kind"] = "comment";
  }
  return ranges;
}

}  // namespace delprop::lsp
