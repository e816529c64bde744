#include "daemon/report/json_parts.h"

#include "daemon/report/numbers.h"
#include "engine/format_version.h"

namespace delprop {
namespace {

void write_fixes(JsonWriter& json, const std::vector<PlacedFix>& fixes) {
  json.begin_array();
  for (const PlacedFix& fix : fixes) {
    json.begin_object().key("title").string(fix.title).key("edits").begin_array();
    for (const auto& [begin, end, text] : fix.edits) {
      json.begin_object().key("line").number(begin.line).key("column").number(begin.column);
      json.key("end_line")
          .number(end.line)
          .key("end_column")
          .number(end.column)
          .key("text")
          .string(text)
          .end_object();
    }
    json.end_array().end_object();
  }
  json.end_array();
}

}  // namespace

void begin_result(JsonWriter& json) {
  json.begin_object().key("format_version").number(kFormatVersion);
}

void write_tree(JsonWriter& json, const Query& query, const TreeNode& node) {
  json.begin_object().key("step").string(step_name(node.step)).key("summary").string(node.summary);
  if (!node.hardness.empty()) json.new_line().key("hardness").string(node.hardness);
  json.new_line().key("atoms").begin_array();
  for (const TreeAtom& atom : node.atoms) {
    json.begin_object().key("relation").string(query.relations[body_atom(query, atom).relation].name);
    json.key("attributes").strings(attribute_names(query, atom)).end_object();
  }
  json.end_array().new_line().key("failures").begin_array();
  for (const StepFailure& failure : node.failures) {
    json.new_line().begin_object().key("step").string(step_name(failure.step));
    json.key("reason").string(failure.reason).end_object();
  }
  json.end_array().key("children").begin_array();
  for (const TreeNode& child : node.children) write_tree(json.new_line(), query, child);
  json.end_array().end_object();
}

void write_side_effects(JsonWriter& json, const std::vector<SideEffect>& effects) {
  if (effects.empty()) return;
  json.new_line().key("side_effects").begin_array();
  for (const SideEffect& effect : effects) {
    json.begin_object()
        .key("query")
        .string(effect.query)
        .key("answers")
        .string(amount_text(effect.answers, effect.decimals));
    json.key("removed").string(amount_text(effect.removed, effect.decimals));
    if (effect.least_removed)
      json.key("removed_bound").string(amount_text(*effect.least_removed, effect.decimals));
    json.end_object();
  }
  json.end_array();
}

void write_message(JsonWriter& json, const Message& message) {
  json.new_line().begin_object().key("severity").string(severity_name(message.severity));
  json.key("code").string(message.code).key("message").string(message.text);
  if (!message.path.empty()) json.key("path").string(message.path);
  if (message.begin.line > 0) json.key("line").number(message.begin.line);
  if (message.begin.column > 0) json.key("column").number(message.begin.column);
  if (message.end.line > 0)
    json.key("end_line").number(message.end.line).key("end_column").number(message.end.column);
  if (!message.fixes.empty()) write_fixes(json.new_line().key("fixes"), message.fixes);
  json.end_object();
}

}  // namespace delprop
