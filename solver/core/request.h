#pragma once

#include <array>
#include <bitset>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace delprop {

enum class Method { Auto, Exact, PrimalDual, Greedy, Ilp };

inline constexpr double kDefaultTimeLimitSeconds = 10;

/// A part of the search for a hard query that can be switched off, to measure what it is worth.
enum class Technique {
  Greedy,
  PrimalDual,
  MeanField,
  Rounding,
  LocalSearch,
  Relaxation,
  Cuts,
  Branching,
  Cbc
};

struct TechniqueEntry {
  Technique technique;
  std::string_view name;
  std::string_view help;
};

inline constexpr auto kTechniques = std::to_array<TechniqueEntry>({
    {Technique::Greedy, "greedy", "take the tuple that removes the most for its cost"},
    {Technique::PrimalDual, "primal-dual", "the paper's approximation, and the bound of its duals"},
    {Technique::MeanField, "mean-field", "delete each tuple to a degree, and follow the gradient"},
    {Technique::Rounding, "lp-rounding", "round the linear relaxation"},
    {Technique::LocalSearch, "local-search", "simulated annealing from the best solution"},
    {Technique::Relaxation, "relaxation", "bound by the linear relaxation"},
    {Technique::Cuts, "cuts", "tighten the relaxation by cuts found in the data"},
    {Technique::Branching, "branching", "branch on tuples where few can be deleted"},
    {Technique::Cbc, "branch-and-cut", "solve what is left as an integer program"},
});

struct SearchOptions {
  Method method = Method::Auto;
  std::optional<double> time_limit;           ///< Seconds. Only Method::Auto has a default.
  std::optional<std::uint64_t> memory_limit;  ///< Bytes. Defaults to most of the machine's memory.
  std::uint64_t seed = 0;
  std::bitset<kTechniques.size()> disabled{};  ///< By place in kTechniques.
  /// The time limit runs from here; if unset, from the call.
  std::optional<std::chrono::steady_clock::time_point> started{};
  bool resume = false;  ///< Go on from the last solve, if a limit ended it and its goal was the same.

  bool uses(Technique technique) const { return !disabled[static_cast<std::size_t>(technique)]; }
};

/// What ended a search before it could prove its solution optimal.
enum class Limit { None, Time, Memory, Interrupt };

}  // namespace delprop
