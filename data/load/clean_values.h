// Datalog compares symbols as text. So where a query orders dates, or compares dates or truth values that are
// spelt in different ways, their columns are brought to one spelling.
#pragma once

#include "data/load/provenance.h"
#include "data/store/table.h"

namespace delprop::data {

/// Rewrites the columns of text files that need it, as `choose_readings` decides, and returns the warnings.
std::vector<Notice> clean_values(const Query& query, const Provenance& provenance, std::vector<Table>& tables,
                                 Dictionary& dictionary);

}  // namespace delprop::data
