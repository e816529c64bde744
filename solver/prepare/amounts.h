// Turns a goal, such as `-k 10%`, into an amount of a query's total.
#pragma once

#include <string>

#include "analysis/model/query.h"
#include "base/count.h"
#include "base/decimal.h"

namespace delprop {

/// The goal's number, as it was written.
Decimal number_of(const Goal& goal);
/// The amount that the goal `k` asks for out of `total`. A percentage of a count is rounded up, and a
/// percentage of a sum is exact.
Decimal amount_of(const Goal& k, const Decimal& total, Measure measure);
/// Like amount_of, but throws Fault if the amount exceeds the total, or if the query is a count and k is not
/// a whole number.
Decimal checked_amount(const Goal& k, const Decimal& total, const Query& query);
/// The total as a phrase for messages: "12 rows", or "total of 12.5".
std::string total_phrase(const Decimal& total, Measure measure);
/// The fewest units of 10^-decimals that reach the amount.
Count units_reaching(const Decimal& amount, int decimals);

}  // namespace delprop
