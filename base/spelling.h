// Comparing words: in any letter case, against a list, and for "Did you mean ...?"
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// The text with its ASCII letters in lower case.
std::string folded(std::string_view text);

/// Whether `word` is one of `words`, a list with a blank on both sides of each word: " a b c ".
bool is_listed(std::string_view word, std::string_view words);

/// Whether the words differ only in letter case and by a few typing errors: none if the longer word has under
/// 3 letters, one if it has under 9, and else two.
bool is_near(std::string_view typed, std::string_view meant);
/// Of the words that are near to `typed`, the first with the fewest typing errors.
std::optional<std::string_view> nearest(std::string_view typed, const std::vector<std::string_view>& words);

}  // namespace delprop
