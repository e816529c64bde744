#pragma once

#include <optional>
#include <string_view>

#include "analysis/model/query.h"
#include "base/count.h"
#include "base/decimal.h"

namespace delprop {

/// How many answers must go, or how much may be spent.
struct Goal {
  enum class Kind { Answers, Percent, Budget };
  Kind kind = Kind::Answers;
  Count numerator;  ///< The amount is numerator / denominator, a power of ten.
  Count denominator = 1;
};

/// Reads "12", "12.5%" or "all", and for a sum "12.5" too; empty for anything else, as for "101%".
std::optional<Goal> parse_k(std::string_view text, Measure measure = Measure::Answers);
/// Reads "12" or "12.50".
std::optional<Goal> parse_budget(std::string_view text);

/// What a k asks for out of this total. A share of a count is rounded up; one of a sum is exact.
Decimal amount_of(const Goal& k, const Decimal& total, Measure measure);
/// As `amount_of`, for the query's own total. Throws Fault if k exceeds that, or is no whole number for a
/// count.
Decimal checked_amount(const Goal& k, const Decimal& total, const Query& query);
/// "12 rows", or "total of 12.5".
std::string total_phrase(const Decimal& total, Measure measure);
/// The fewest units of 10^-decimals that reach the amount.
Count units_reaching(const Decimal& amount, int decimals);
/// The units that a query to keep may lose out of its total. Throws Fault if the amount makes no sense.
Count allowed_loss(const SideQuery& kept, const Decimal& total);

}  // namespace delprop
