#pragma once

#include <optional>
#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// Explains why two columns share no value, if they would after trimming, folding case or reading as numbers.
/// The result is a clause with an example and advice, such as `they would if letter case were ignored ("FRA"
/// and "fra"); spell them alike`.
std::optional<std::string> explain_near_miss(const Database& database, const std::vector<ValueId>& left,
                                             const std::vector<ValueId>& right);

}  // namespace delprop
