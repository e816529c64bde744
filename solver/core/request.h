#pragma once

#include <bitset>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "analysis/model/techniques.h"

namespace delprop {

enum class Method { Auto, Exact, PrimalDual, Greedy, Ilp };

inline constexpr double kDefaultTimeLimitSeconds = 10;

struct SearchOptions {
  Method method = Method::Auto;
  std::optional<double> time_limit;           ///< In seconds. Only Method::Auto has a default limit.
  std::optional<std::uint64_t> memory_limit;  ///< In bytes. The default is most of the machine's memory.
  std::uint64_t seed = 0;
  std::bitset<kTechniques.size()> disabled{};  ///< A bit for each entry of kTechniques.
  /// When the time limit starts to run. If unset, it runs from the start of the search.
  std::optional<std::chrono::steady_clock::time_point> started{};
  bool resume = false;  ///< Go on from the last solve, if a limit ended it and its goal was the same.

  bool uses(Technique technique) const { return !disabled[static_cast<std::size_t>(technique)]; }
};

/// What ended a search before it could prove its solution optimal.
enum class Limit { None, Time, Memory, Interrupt };

}  // namespace delprop
