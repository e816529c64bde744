// The structures of LSP 3.17 that several features share.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>

#include "daemon/rpc/json_text.h"

namespace delprop::lsp {

using rpc::Json;

/// A line and a character, which both count from 0. `character` counts units of the negotiated encoding.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t character = 0;
};

struct Range {
  Position start;
  Position end;
};

struct Location {
  std::string uri;
  Range range;
};

struct RangeEdit {
  Range range;
  std::string new_text;
};

struct ContentChange {
  std::optional<Range> range;  ///< Empty for the whole text.
  std::string text;
};

enum class MessageType { Error = 1, Warning = 2, Info = 3 };

/// Follows a path of member names into nested objects. Returns JSON null if a member is missing, or if the
/// path leads through something that is not an object, such as Lua's `[]`.
const Json& descend(const Json& root, std::initializer_list<const char*> path);

/// Reads a position. Numbers out of range are clamped, since clients write "the end" as -1 or as the largest
/// double.
void from_json(const Json& json, Position& position);
void from_json(const Json& json, Range& range);
void from_json(const Json& json, ContentChange& change);
void to_json(Json& json, const Position& position);
void to_json(Json& json, const Range& range);
void to_json(Json& json, const Location& location);
void to_json(Json& json, const RangeEdit& edit);

}  // namespace delprop::lsp
