#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace delprop::data {

/// Whether the type is an array, a map or a row.
bool is_nested_trino_type(std::string_view type);

/// Writes a value of this type in Trino's SQL, from the text that the protocol gave, which is JSON for a
/// nested value. Returns nothing for a type that a plain cast of the text serves.
std::optional<std::string> trino_literal(const std::string& text, std::string_view type);

}  // namespace delprop::data
