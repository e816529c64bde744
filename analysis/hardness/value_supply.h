// Finds values for a rule's variables. A hardness proof needs as many for a variable as the graph has
// vertices, and they must pass the rule's comparisons. So each compared variable gets its own range of
// numbers, and the ranges follow a topological order of the comparisons between variables.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// The size of the range of a Numbered supply.
inline constexpr std::uint64_t kValuesPerVariable = 100'000'000;

struct ValueSupply {
  enum class Kind {
    Free,      ///< Any value of its type.
    Numbered,  ///< `text`, then the digits of a number from `first` upwards.
    Single,    ///< Only `text` is known to pass.
  };
  Kind kind = Kind::Free;
  std::string text;
  std::uint64_t first = 0;

  std::string value(std::uint64_t number) const { return text + std::to_string(first + number); }
};

/// Finds a supply for each variable, such that any choice of values passes every comparison; returns nothing
/// if it fails. With `all_apart`, no supply is Free, so no two variables share a value.
std::optional<std::vector<ValueSupply>> find_value_supplies(const Rule& rule, bool all_apart = false);

/// Whether the two sides are compared as numbers, and not as text.
bool compares_numbers(const Rule& rule, const Comparison& comparison);

}  // namespace delprop
