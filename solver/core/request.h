#pragma once

#include <cstdint>
#include <optional>

namespace delprop {

enum class Method { Auto, Exact, PrimalDual, Greedy, Ilp };

inline constexpr double kDefaultTimeLimitSeconds = 10;

struct SearchOptions {
  Method method = Method::Auto;
  std::optional<double> time_limit;           ///< Seconds. Only Method::Auto has a default.
  std::optional<std::uint64_t> memory_limit;  ///< Bytes. Defaults to most of the machine's memory.
};

/// What ended a search before it could prove its solution optimal.
enum class Limit { None, Time, Memory, Interrupt };

}  // namespace delprop
