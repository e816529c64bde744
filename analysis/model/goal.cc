#include "analysis/model/goal.h"

#include <algorithm>

#include "base/decimal.h"

namespace delprop {
namespace {

/// The limit keeps parsing quick, and no count of answers comes near it.
constexpr std::size_t kMaxGoalDigits = 10'000;

std::optional<Goal> parse_goal(std::string_view text, Goal::Kind kind) {
  const auto points = static_cast<std::size_t>(std::ranges::count(text, '.'));
  if (points > 1 || text.size() == points || text.size() > kMaxGoalDigits ||
      text.find_first_not_of(".0123456789") != std::string_view::npos)
    return std::nullopt;
  return Goal{kind, std::string(text)};
}

}  // namespace

std::optional<Goal> parse_k(std::string_view text) {
  if (text == "all") return Goal{Goal::Kind::Percent, "100"};
  if (!text.ends_with('%')) return parse_goal(text, Goal::Kind::Answers);
  std::optional<Goal> goal = parse_goal(text.substr(0, text.size() - 1), Goal::Kind::Percent);
  return goal && Decimal::parse(goal->number) <= Decimal{100} ? goal : std::nullopt;
}

std::optional<Goal> parse_budget(std::string_view text) {
  return parse_goal(text, Goal::Kind::Budget);
}

}  // namespace delprop
