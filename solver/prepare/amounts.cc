#include "solver/prepare/amounts.h"

#include <fmt/core.h>

#include <cassert>

#include "base/fault.h"

namespace delprop {

Decimal number_of(const Goal& goal) {
  return Decimal::parse(goal.number).value();
}

Decimal amount_of(const Goal& k, const Decimal& total, Measure measure) {
  Decimal amount = number_of(k);
  if (k.kind == Goal::Kind::Percent)
    amount = {amount.units * total.units, amount.decimals + total.decimals + 2};
  return measure == Measure::Sum ? amount : Decimal{units_reaching(amount, 0)};
}

Decimal checked_amount(const Goal& k, const Decimal& total, const Query& query) {
  assert(k.kind != Goal::Kind::Budget);
  if (!k.suits_a_count() && query.measure != Measure::Sum)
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

}  // namespace delprop
