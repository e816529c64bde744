#include "base/spelling.h"

#include <algorithm>

namespace delprop {
namespace {

char folded_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// Whether at most `edits` edits turn one word into the other, ignoring letter case. An edit adds, drops or
/// changes a letter, or swaps two neighbours.
bool within_edit_distance(std::string_view one, std::string_view other, std::size_t edits) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return folded_letter(one[i]) == folded_letter(other[j]);
  };
  while (!one.empty() && !other.empty() && same(0, 0)) {
    one.remove_prefix(1);
    other.remove_prefix(1);
  }
  if (one.empty() || other.empty()) return one.size() + other.size() <= edits;
  if (edits-- == 0) return false;
  return within_edit_distance(one.substr(1), other, edits) ||
         within_edit_distance(one, other.substr(1), edits) ||
         within_edit_distance(one.substr(1), other.substr(1), edits) ||
         (one.size() > 1 && other.size() > 1 && same(0, 1) && same(1, 0) &&
          within_edit_distance(one.substr(2), other.substr(2), edits));
}

}  // namespace

std::string folded(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), folded_letter);
  return lower;
}

bool is_listed(std::string_view word, std::string_view words) {
  return word.find(' ') == std::string_view::npos &&
         words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

bool is_near(std::string_view typed, std::string_view meant) {
  const std::size_t length = std::max(typed.size(), meant.size());
  return within_edit_distance(typed, meant, (length >= 3 ? 1 : 0) + (length >= 9 ? 1 : 0));
}

std::optional<std::string_view> nearest(std::string_view typed, const std::vector<std::string_view>& words) {
  for (std::size_t edits = 0; edits <= 2; ++edits) {
    for (const std::string_view word : words) {
      if (within_edit_distance(typed, word, edits) && is_near(typed, word)) return word;
    }
  }
  return std::nullopt;
}

}  // namespace delprop
