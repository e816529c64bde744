#pragma once

#include <string>

#include "data/delimited/sample.h"

namespace delprop::data {

/// The sample in the dialect that explains it best. Throws Fault if two explain it equally well.
Sample detect_delimiter(const Top& top, const LayoutHints& hints, const std::string& source);

}  // namespace delprop::data
