#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// Ends the title of a fix after which the query has different answers.
inline constexpr std::string_view kChangesMeaning = " (changes the query's meaning)";

/// A fix that adds the body's other variables to the head, giving each `_` a name. Empty if there are none to
/// add, or if the rule has several heads, a `;`, or a count or sum. The rule must not be broken.
std::optional<Fix> make_head_full(const Statement& rule);

}  // namespace delprop
