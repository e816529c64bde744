#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace delprop::data {

/// Whether it is an array, a map or a row.
bool is_nested_trino_type(std::string_view type);

/// A value of that type in Trino's SQL, from the text that its protocol gave. A nested value's text is JSON.
/// It gives nothing for a type that a plain cast of the text serves.
std::optional<std::string> trino_literal(const std::string& text, std::string_view type);

}  // namespace delprop::data
