#include <nlohmann/json.hpp>

#include "analysis/editor/colouring.h"
#include "daemon/lsp/features/features.h"

namespace delprop::lsp {

Json semantic_legend() {
  // The token types are in the order of editor::Colour.
  return {{"tokenTypes",
           {"function", "struct", "parameter", "variable", "enumMember", "property", "type", "namespace",
            "macro", "keyword", "comment", "string", "number"}},
          {"tokenModifiers", {"declaration"}}};
}

Json semantic_tokens(DocumentRequest& request) {
  std::vector<std::uint32_t> data;
  Position previous;
  for (const auto& [span, colour, declaration] : editor::colouring(request.document, request.span())) {
    const auto [start, end] = request.positions.range(span);
    // LSP encodes a token as five numbers, with its position relative to the token before.
    const std::uint32_t from = start.line == previous.line ? previous.character : 0;
    data.insert(data.end(),
                {start.line - previous.line, start.character - from, end.character - start.character,
                 static_cast<std::uint32_t>(colour), declaration ? 1U : 0U});
    previous = start;
  }
  return {{"data", data}};
}

}  // namespace delprop::lsp
