// Comparing words: in any letter case, against a list, and for "Did you mean ...?"
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// The text with its ASCII letters in lower case.
std::string folded(std::string_view text);

/// Whether the word is among these, which have a blank on either side of each.
bool is_listed(std::string_view word, std::string_view words);

/// Whether the two differ only in letter case and by a slip or two of the keys; the shorter a word, the
/// fewer slips it is allowed.
bool is_near(std::string_view typed, std::string_view meant);
std::optional<std::string_view> nearest(std::string_view typed, const std::vector<std::string_view>& words);

}  // namespace delprop
