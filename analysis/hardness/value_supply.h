// A hardness proof needs as many values for a variable as the graph has vertices, and they must pass the
// rule's comparisons.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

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

/// For each variable, values such that any choice passes every comparison; empty if none were found. With
/// `all_apart`, none is Free, so no two variables share a value.
std::optional<std::vector<ValueSupply>> find_value_supplies(const Rule& rule, bool all_apart = false);

/// Whether the two sides are compared as numbers, and not as text.
bool compares_numbers(const Rule& rule, const Comparison& comparison);

}  // namespace delprop
