#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

inline constexpr std::string_view kChangesMeaning = " (changes the query's meaning)";

/// Adds the body's other variables to the head, naming each `_` first. Empty if there are none, or if the
/// rule has several heads or a `;`.
std::optional<Fix> make_head_full(const Statement& rule);

}  // namespace delprop
