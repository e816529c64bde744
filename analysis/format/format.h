#pragma once

#include <string>

#include "analysis/document.h"

namespace delprop {

/// The text laid out in the one style. Only white space changes, statements with a syntax error stay as they
/// are, lines end as the first one does, and formatting the result changes nothing.
std::string format_document(const Document& document);

}  // namespace delprop
