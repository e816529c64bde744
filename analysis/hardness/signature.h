#pragma once

#include <string>
#include <vector>

#include "analysis/steps/classification.h"

namespace delprop {

/// The key under which a search for hardness is cached. It holds all that the search reads, and leaves out
/// the names of relations and variables, the data, and positions in the file.
std::string signature_of(const Query& query, const std::vector<Pricing>& pricing);

}  // namespace delprop
