// What the editor draws around each query: lenses above it, and its verdict after it.
#include <nlohmann/json.hpp>

#include "analysis/editor/cursor.h"
#include "daemon/lsp/features/features.h"

namespace delprop::lsp {

std::vector<Json> query_commands(const DocumentRequest& request, const QueryEntry& entry) {
  const auto& own_commands = request.workspace.client.commands;
  std::vector<Json> commands;
  if (!entry.query) return commands;
  for (const auto& [title, view] :
       {std::pair{"Solve...", "solve"}, {"Explain", "explain"}, {"Curve", "curve"}}) {
    const auto own = own_commands.find(view);
    Json argument{{"uri", request.open.uri}, {"query", entry.name}};
    if (own == own_commands.end()) argument["view"] = view;
    commands.push_back({{"title", title},
                        {"command", own == own_commands.end() ? "delprop.show" : own->second},
                        {"arguments", Json::array({std::move(argument)})}});
  }
  return commands;
}

Json code_lenses(DocumentRequest& request) {
  Json lenses = Json::array();
  if (!request.workspace.settings.code_lens) return lenses;
  for (const QueryEntry& entry : request.document.queries()) {
    for (Json& command : query_commands(request, entry)) {
      Json& lens = lenses.emplace_back();
      lens["range"] = request.positions.range(entry.name_span);
      lens["command"] = std::move(command);
    }
  }
  return lenses;
}

Json inlay_hints(DocumentRequest& request) {
  Json hints = Json::array();
  if (!request.workspace.settings.inlay_hints) return hints;
  const Span visible = request.span();
  for (const QueryEntry& entry : request.document.queries()) {
    const std::uint32_t end = entry.rules.front().end;
    if (entry.faulty || !editor::touches(visible, end)) continue;
    hints.push_back({{"position", request.positions.position(end)},
                     {"label", editor::verdict_label(entry.verdict())},
                     {"tooltip", entry.classification.reason},
                     {"paddingLeft", true}});
  }
  return hints;
}

}  // namespace delprop::lsp
