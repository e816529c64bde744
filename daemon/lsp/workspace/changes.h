#pragma once

#include <vector>

#include "daemon/lsp/workspace/positions.h"

namespace delprop::lsp {

/// Applies the changes of a `didChange` in order. Each range refers to the text as the earlier changes left
/// it.
void apply_changes(const std::vector<ContentChange>& changes, PositionEncoding encoding, Document& document);

}  // namespace delprop::lsp
