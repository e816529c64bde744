#pragma once

#include <string>

#include "data/delimited/sample.h"

namespace delprop::data {

/// The sample in the dialect that explains it best. Throws Fault if two explain it equally well.
Sample detect_delimiter(const Top& top, const LayoutHints& hints, const std::string& source);

/// The options that would give the rows enough cells, as a clause; empty if none is known.
std::string advise_delimiter(const Top& top, const LayoutHints& hints);

}  // namespace delprop::data
