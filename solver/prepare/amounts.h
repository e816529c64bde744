// What a goal comes to, out of a query's total.
#pragma once

#include <string>

#include "analysis/model/query.h"
#include "base/count.h"
#include "base/decimal.h"

namespace delprop {

/// The goal's number, as it was written.
Decimal number_of(const Goal& goal);
/// What a k asks for out of this total. A share of a count is rounded up; one of a sum is exact.
Decimal amount_of(const Goal& k, const Decimal& total, Measure measure);
/// What k asks for out of the query's own total. Throws Fault if it exceeds that, or is no whole number for a
/// count.
Decimal checked_amount(const Goal& k, const Decimal& total, const Query& query);
/// "12 rows", or "total of 12.5".
std::string total_phrase(const Decimal& total, Measure measure);
/// The fewest units of 10^-decimals that reach the amount.
Count units_reaching(const Decimal& amount, int decimals);

}  // namespace delprop
