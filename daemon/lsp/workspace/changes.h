#pragma once

#include <vector>

#include "daemon/lsp/workspace/positions.h"

namespace delprop::lsp {

/// In order: each range refers to the text as the changes before it left it.
void apply_changes(const std::vector<ContentChange>& changes, PositionEncoding encoding, Document& document);

}  // namespace delprop::lsp
