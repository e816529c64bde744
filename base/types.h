#pragma once

#include <cstdint>
#include <limits>

namespace delprop {

/// A value of the database. Equal values have equal ids, in every table.
using ValueId = std::uint32_t;
/// The id of a null, such as a cell that the `null` option names. A null joins with nothing.
inline constexpr ValueId kNullValue = std::numeric_limits<ValueId>::max();

/// A tuple's place in its table, or in an atom's selection from it.
using Row = std::uint32_t;

/// A price, in whole units of 10^-Database::cost_decimals. All prices together stay below 2^53.
using Cost = std::int64_t;
/// The price of a tuple that may not be deleted. Adding to it overflows, so test for it first.
inline constexpr Cost kProtected = std::numeric_limits<Cost>::max();

}  // namespace delprop
