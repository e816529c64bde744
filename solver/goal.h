#pragma once

#include <optional>
#include <string_view>

#include "base/count.h"

namespace delprop {

/// How many answers must go, or how much may be spent.
struct Goal {
  enum class Kind { Answers, Percent, Budget };
  Kind kind = Kind::Answers;
  Count numerator;  ///< The amount is numerator / denominator.
  Count denominator = 1;
};

/// Reads "12", "12.5%" or "all"; empty for anything else, a percentage above 100 included.
std::optional<Goal> parse_k(std::string_view text);
/// Reads "12" or "12.50".
std::optional<Goal> parse_budget(std::string_view text);

}  // namespace delprop
