#include "solver/goal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "base/fault.h"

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

std::optional<Goal> parse_k(std::string_view text, Measure measure) {
  if (text == "all") return Goal{Goal::Kind::Percent, 100};
  if (!text.ends_with('%')) {
    // "1.000" is a thousand to some people, so for a count it is refused rather than read as 1.
    if (measure != Measure::Sum && text.find('.') != std::string_view::npos) return std::nullopt;
    return parse_decimal(text, Goal::Kind::Answers);
  }
  auto goal = parse_decimal(text.substr(0, text.size() - 1), Goal::Kind::Percent);
  return goal && goal->numerator <= 100 * goal->denominator ? goal : std::nullopt;
}

std::optional<Goal> parse_budget(std::string_view text) {
  return parse_decimal(text, Goal::Kind::Budget);
}

Decimal amount_of(const Goal& k, const Decimal& total, Measure measure) {
  Decimal amount{k.numerator, static_cast<int>(k.denominator.str().size()) - 1};
  if (k.kind == Goal::Kind::Percent)
    amount = {amount.units * total.units, amount.decimals + total.decimals + 2};
  return measure == Measure::Sum ? amount : Decimal{units_reaching(amount, 0)};
}

Decimal checked_amount(const Goal& k, const Decimal& total, const Query& query) {
  assert(k.kind != Goal::Kind::Budget);
  if (k.kind == Goal::Kind::Answers && k.denominator != 1 && query.measure != Measure::Sum)
    throw Fault(fmt::format("{} is a count, so k must be a whole number, without a point", query.name),
                {.span = query.span});
  Decimal amount = amount_of(k, total, query.measure);
  if (amount <= total) return amount;
  throw Fault(
      fmt::format("k is {}, but {} has only {}{}; ask for at most that, or for `all`", amount.text(),
                  query.name, query.measure == Measure::Sum ? "a " : "", total_phrase(total, query.measure)),
      {.span = query.span});
}

std::string total_phrase(const Decimal& total, Measure measure) {
  if (measure == Measure::Sum) return "total of " + total.text();
  return fmt::format("{} {}{}", total.text(), measure == Measure::Rows ? "row" : "answer",
                     total.units == 1 ? "" : "s");
}

Count units_reaching(const Decimal& amount, int decimals) {
  const Decimal below{amount.scaled_to(decimals), decimals};
  return below < amount ? below.units + 1 : below.units;
}

Count allowed_loss(const SideQuery& kept, const Decimal& total) {
  const Query& query = kept.query;
  const std::optional<Goal> keep = parse_k(*kept.keep, query.measure);
  if (!keep) {
    throw Fault(fmt::format("cannot keep {} of {}; give a {}number, a percentage up to 100%, or all",
                            *kept.keep, query.name, query.measure == Measure::Sum ? "" : "whole "),
                {.span = query.span});
  }
  const Decimal amount = amount_of(*keep, total, query.measure);
  if (amount > total) {
    throw Fault(fmt::format("cannot keep {} of {}, which comes to only {}; keep at most that", *kept.keep,
                            query.name, total.text()),
                {.span = query.span});
  }
  return total.units - units_reaching(amount, total.decimals);
}

}  // namespace delprop
