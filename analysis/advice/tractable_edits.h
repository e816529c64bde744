// Suggests edits that make a query polynomial, by generate and test: it tries the sets of changes to a rule
// in order of size, and stops at the first size at which some succeed.
#pragma once

#include <vector>

#include "analysis/document.h"

namespace delprop {

/// The smallest edits that make an NP-hard query polynomial: dropping atoms, fixing variables to constants,
/// or making the head full. Each is checked by classifying an edited copy of the rule, and its title says
/// that it changes the query's meaning. Empty for any other verdict.
std::vector<Fix> tractable_edits(const Document& document, const QueryEntry& entry);

}  // namespace delprop
