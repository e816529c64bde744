// Delimiter detection. The top of the file is split with each candidate. The winner is the one that reveals
// the query's column names, else gives enough columns, else is not a blank, else gives the most rows one
// width.
#pragma once

#include <string>

#include "data/delimited/sample.h"

namespace delprop::data {

/// Returns the top of the file, split with the best delimiter. Throws Fault if two fit equally well.
Sample detect_delimiter(const FileTop& top, const LayoutHints& hints, const std::string& source);

/// Returns a clause for a message that names the options which would give the rows enough cells, or an empty
/// text if no delimiter does.
std::string advise_delimiter(const FileTop& top, const LayoutHints& hints);

}  // namespace delprop::data
