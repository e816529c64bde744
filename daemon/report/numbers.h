#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "solver/core/types.h"

namespace delprop {

/// "1234567.5" as "1,234,567.5".
std::string group_digits(std::string_view number);
/// A cost in the user's units, exactly: 1250 with 2 decimals is "12.5".
std::string cost_text(Cost cost, int decimals);
/// "1 row", "1,200 rows".
std::string counted(std::string_view number, std::string_view noun);
std::string counted(std::uint64_t number, std::string_view noun);
/// Short enough for an axis: "950", "12.5k", "3M", "1.2e18".
std::string compact_number(long double number);
/// 0.125 as "12.5%". Only 0 is "0%", and only 1 is "100%".
std::string percent_text(long double share);

}  // namespace delprop
