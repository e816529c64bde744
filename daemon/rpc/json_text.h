// JSON to and from text, within limits and whatever bytes the text holds.
#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace delprop::rpc {

using Json = nlohmann::json;

inline constexpr std::size_t kMaxNesting = 128;
/// The most values in one message. A parsed value takes many times the memory of its text, so a limit on
/// bytes is not enough.
inline constexpr std::size_t kMaxValues = 2'000'000;

/// Parses a message, or throws Error with ErrorCode::ParseError. Broken UTF-8 and lone surrogates, which
/// editors send when the buffer holds them, become U+FFFD.
Json parse_json(std::string_view text);

/// Writes the value as JSON text, in which broken UTF-8 becomes U+FFFD.
std::string to_text(const Json& value);

}  // namespace delprop::rpc
