#pragma once

#include <vector>

#include "analysis/document.h"

namespace delprop {

/// The smallest edits that make an NP-hard query polynomial: dropping atoms, fixing variables to constants,
/// making the head full. Each was applied to a copy of the text and classified again, and each title says
/// that it changes the query's meaning. Empty for any other verdict.
std::vector<Fix> tractable_edits(const Document& document, const QueryEntry& entry);

}  // namespace delprop
