#pragma once

#include <optional>
#include <string>
#include <vector>

#include "data/load/database.h"

namespace delprop {

/// For two columns that share no value: if they would after trimming, folding case or reading as numbers,
/// a clause that says so with an example and the advice, such as
/// `they would if letter case were ignored ("FRA" and "fra"); spell them alike`.
std::optional<std::string> explain_near_miss(const Database& database, const std::vector<ValueId>& left,
                                             const std::vector<ValueId>& right);

}  // namespace delprop
