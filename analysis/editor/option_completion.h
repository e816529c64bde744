// Completion between the brackets of an `.input`.
#pragma once

#include "analysis/editor/completion.h"
#include "analysis/editor/cursor.h"

namespace delprop::editor {

/// Completes an option's key or value. `typed` is the word, or the string with its opening quote, as far as
/// the cursor. `prefix` ends before `typed`, inside the brackets.
Completions complete_option(const Document& document, const Prefix& prefix, Span typed,
                            const DataLookup& data);

}  // namespace delprop::editor
