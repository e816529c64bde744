// Where the relations, as the solver sees them, differ from their sources.
#pragma once

#include <string_view>
#include <vector>

#include "data/load/database.h"
#include "data/load/provenance.h"

namespace delprop::data {

/// Warns of relations that share a source, and of different rows that became one tuple. `text` is the query
/// file's text, which the quick fixes edit.
std::vector<Notice> check_model(const Query& query, std::string_view text, const Database& database,
                                const Control& control);

/// Returns a clause that says how deleting rows from the source of `link` reaches `other`, or an empty text
/// if it does not.
std::string overlap(const Link& link, const Link& other);

}  // namespace delprop::data
