#include "daemon/lsp/workspace/protocol.h"

#include <limits>
#include <nlohmann/json.hpp>

namespace delprop::lsp {
namespace {

std::uint32_t coordinate(const Json& json) {
  constexpr auto kLargest = std::numeric_limits<std::int32_t>::max();
  const double value = json;
  return value < 0 || value > kLargest ? kLargest : static_cast<std::uint32_t>(value);
}

}  // namespace

const Json& descend(const Json& root, std::initializer_list<const char*> path) {
  static const Json nothing;
  const Json* node = &root;
  for (const char* name : path) {
    if (!node->contains(name)) return nothing;
    node = &node->at(name);
  }
  return *node;
}

void from_json(const Json& json, Position& position) {
  position = {coordinate(json.at("line")), coordinate(json.at("character"))};
}

void from_json(const Json& json, Range& range) {
  range = {json.at("start"), json.at("end")};
}

void from_json(const Json& json, ContentChange& change) {
  change.text = json.at("text");
  if (json.contains("range") && !json["range"].is_null()) change.range = json["range"].get<Range>();
}

void to_json(Json& json, const Position& position) {
  json["line"] = position.line;
  json["character"] = position.character;
}

void to_json(Json& json, const Range& range) {
  json["start"] = range.start;
  json["end"] = range.end;
}

void to_json(Json& json, const Location& location) {
  json["uri"] = location.uri;
  json["range"] = location.range;
}

void to_json(Json& json, const RangeEdit& edit) {
  json["range"] = edit.range;
  json["newText"] = edit.new_text;
}

}  // namespace delprop::lsp
