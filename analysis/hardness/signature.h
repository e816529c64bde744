#pragma once

#include <string>
#include <vector>

#include "analysis/steps/classification.h"

namespace delprop {

/// A text that two queries share exactly if they differ in nothing that a proof of hardness reads: so not in
/// the names of their relations and variables, nor in their data or their places in a file.
std::string signature_of(const Query& query, const std::vector<Pricing>& pricing);

}  // namespace delprop
