// A hardness proof needs as many values for a variable as the graph has vertices, and they must pass the
// rule's comparisons.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

struct ValueSupply {
  enum class Kind {
    Free,      ///< Any value of its type.
    Numbered,  ///< `text`, then the digits of a number from `first` upwards.
    Single,    ///< Only `text` is known to pass.
  };
  Kind kind = Kind::Free;
  std::string text;
  std::uint64_t first = 0;
};

/// For each variable, values such that any choice passes every comparison; empty if none were found.
std::optional<std::vector<ValueSupply>> find_value_supplies(const Rule& rule);

}  // namespace delprop
