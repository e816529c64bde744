#pragma once

#include <string>

#include "analysis/model/query.h"
#include "base/count.h"
#include "base/phrases.h"
#include "base/types.h"

namespace delprop {

/// A cost in the user's units, exactly: 1250 with 2 decimals is "12.5".
std::string cost_text(Cost cost, int decimals);
/// The text of an amount of any size, given in units of 10^-decimals.
std::string amount_text(const Count& units, int decimals);
/// An amount as it reads in prose, such as "1,164.50".
std::string amount_digits(const Count& units, int decimals);
/// An amount with its noun: "12 answers", "1 row", or for a sum just "1,164.50".
std::string amount_phrase(const Count& units, int decimals, Measure measure);
/// A number that is short enough for an axis: "950", "12.5k", "3M", "1.2e18".
std::string compact_number(long double number);
/// A share as a percentage: 0.125 is "12.5%". Only 0 is "0%", and only 1 is "100%".
std::string percent_text(long double share);

}  // namespace delprop
