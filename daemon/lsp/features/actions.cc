// Code actions: quick fixes, and the commands on the query at the cursor.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "analysis/advice/tractable_edits.h"
#include "analysis/editor/cursor.h"
#include "analysis/editor/hover.h"
#include "analysis/editor/inputs.h"
#include "analysis/editor/names.h"
#include "daemon/lsp/features/features.h"
#include "daemon/lsp/workspace/publish.h"
#include "data/load/preview.h"

namespace delprop::lsp {
namespace {

constexpr std::size_t kMaxActions = 100;

const QueryEntry* query_under(const Document& document, std::uint32_t offset) {
  if (document.language() != Language::Sql) return editor::query_at(document, offset);
  const auto holds = [&](const QueryEntry& entry) { return editor::touches(entry.rules.front(), offset); };
  const auto found = std::ranges::find_if(document.queries(), holds);
  return found == document.queries().end() ? nullptr : &*found;
}

class ActionList {
 public:
  explicit ActionList(DocumentRequest& request)
      : request_(request), document_(request.document), selection_(request.span()) {}

  Json build() && {
    add_diagnostic_fixes();
    add_declarations();
    if (const QueryEntry* entry = query_under(document_, selection_.begin)) {
      add_tractable_edits(*entry);
      add_commands(*entry);
    }
    return std::move(actions_);
  }

 private:
  bool wants(const std::string& kind) const {
    const Json& only = descend(request_.params, {"context", "only"});
    return only.empty() || std::find(only.begin(), only.end(), kind) != only.end();
  }

  void add_fix(const Fix& fix, const Diagnostic* cause, bool preferred) {
    if (actions_.size() >= kMaxActions) return;
    Json action{{"title", fix.title}, {"kind", "quickfix"}, {"edit", request_.workspace_edit(fix.edits)}};
    const auto same_edit = [&](const Json& other) { return other["edit"] == action["edit"]; };
    if (std::ranges::any_of(actions_, same_edit)) return;
    if (cause != nullptr)
      action["diagnostics"][0] = diagnostic_json(request_.open, request_.positions, *cause);
    if (preferred) action["isPreferred"] = true;
    actions_.push_back(std::move(action));
  }

  /// Adds the fixes of every diagnostic on the selected lines, not only under the cursor, since a missing
  /// full stop is too small to aim at.
  void add_diagnostic_fixes() {
    if (!wants("quickfix")) return;
    const LineIndex& lines = document_.lines();
    const Span selected{lines.line_span(lines.position(selection_.begin).line).begin,
                        lines.line_span(lines.position(selection_.end).line).end};
    const auto add = [&](const Diagnostic& diagnostic) {
      if (diagnostic.span.end < selected.begin || diagnostic.span.begin > selected.end) return;
      const bool is_fault = diagnostic.severity <= Severity::Warning && diagnostic.code != "np-hard";
      for (const Fix& fix : diagnostic.fixes)
        add_fix(fix, &diagnostic, is_fault && diagnostic.fixes.size() == 1);
    };
    std::ranges::for_each(document_.diagnostics(), add);
    std::ranges::for_each(request_.open.solve_warnings, add);
  }

  /// Offers a `.decl`, made from its file's header, for the undeclared relation at the cursor, or for those
  /// of the `.input` there.
  void add_declarations() {
    const Statement* statement = editor::statement_at(document_, selection_.begin);
    if (statement == nullptr || !wants("quickfix")) return;
    for (const Mention& mention : statement->mentions) {
      if (actions_.size() >= kMaxActions) return;
      const bool aimed_at =
          statement->kind == StatementKind::Input || editor::touches(mention.span, selection_.begin);
      if (!aimed_at || mention.role != Role::Relation) continue;
      const Relation* relation = editor::find_relation(document_, mention.text);
      if (relation != nullptr && !relation->declared) add_declaration(*relation);
    }
  }

  void add_declaration(const Relation& relation) {
    const auto previews = preview_inputs(relation, request_.workspace.data_folder(request_.open));
    if (previews.empty() || previews.front().header.empty()) return;
    const Preview& preview = previews.front();
    std::vector<std::string> names;
    names.reserve(preview.columns.size());
    for (const std::size_t column : preview.columns) names.push_back(preview.header.at(column));
    const auto& header = names.empty() ? preview.header : names;
    add_fix(editor::declare_from_header(document_, relation, preview.span.begin, header), nullptr, false);
  }

  void add_tractable_edits(const QueryEntry& entry) {
    if (entry.verdict() != Verdict::NpHard || document_.language() == Language::Sql || !wants("quickfix"))
      return;
    const auto& diagnostics = document_.diagnostics();
    const auto verdict = std::ranges::find_if(
        diagnostics, [&](const Diagnostic& d) { return d.span == entry.head && d.code == "np-hard"; });
    for (const Fix& fix : tractable_edits(document_, entry)) {
      add_fix(fix, verdict == diagnostics.end() ? nullptr : &*verdict, false);
    }
  }

  /// Adds the query's commands for an editor with no plugin, which may show no lenses either. If it cannot
  /// ask the user for k, it gets an action for each of some common values.
  void add_commands(const QueryEntry& entry) {
    if (!wants("")) return;
    for (Json& command : query_commands(request_, entry)) {
      if (command["command"] != "delprop.show") continue;
      if (command["arguments"][0]["view"] != "solve" || request_.workspace.client.asks_questions) {
        add_command(entry, command);
        continue;
      }
      for (const char* k : {"1", "10%", "50%", "90%", "all"}) {
        command["title"] = fmt::format("Solve for k = {}", k);
        command["arguments"][0]["k"] = k;
        add_command(entry, command);
      }
    }
  }

  void add_command(const QueryEntry& entry, const Json& command) {
    const std::string title = fmt::format("{}: {}", entry.name, command["title"].get<std::string>());
    actions_.push_back({{"title", title}, {"command", command}});
  }

  DocumentRequest& request_;
  const Document& document_;
  Span selection_;
  Json actions_ = Json::array();
};

}  // namespace

Json code_actions(DocumentRequest& request) {
  return ActionList(request).build();
}

}  // namespace delprop::lsp
