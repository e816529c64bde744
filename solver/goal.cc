#include "solver/goal.h"

#include <algorithm>

namespace delprop {
namespace {

/// Keeps reading a number quick; no count of answers comes near it.
constexpr std::size_t kMostDigits = 10'000;

std::optional<Goal> parse_decimal(std::string_view text, Goal::Kind kind) {
  const auto points = static_cast<std::size_t>(std::ranges::count(text, '.'));
  if (points > 1 || text.size() == points || text.size() > kMostDigits) return std::nullopt;
  Goal goal{.kind = kind};
  bool after_point = false;
  for (const char digit : text) {
    if (digit == '.') {
      after_point = true;
      continue;
    }
    if (digit < '0' || digit > '9') return std::nullopt;
    goal.numerator = goal.numerator * 10 + (digit - '0');
    if (after_point) goal.denominator *= 10;
  }
  return goal;
}

}  // namespace

std::optional<Goal> parse_k(std::string_view text) {
  if (text == "all") return Goal{Goal::Kind::Percent, 100};
  if (!text.ends_with('%')) {
    // "1.000" is a thousand to some people, so it is refused rather than read as 1.
    return text.find('.') == std::string_view::npos ? parse_decimal(text, Goal::Kind::Answers) : std::nullopt;
  }
  auto goal = parse_decimal(text.substr(0, text.size() - 1), Goal::Kind::Percent);
  return goal && goal->numerator <= 100 * goal->denominator ? goal : std::nullopt;
}

std::optional<Goal> parse_budget(std::string_view text) {
  return parse_decimal(text, Goal::Kind::Budget);
}

}  // namespace delprop
