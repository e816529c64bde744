#pragma once

#include <string>
#include <vector>

#include "daemon/lsp/workspace/workspace.h"

namespace delprop::lsp {

/// The parameters of `textDocument/publishDiagnostics`, as JSON text: the document's own diagnostics, then
/// those on its data. They are sent whole after every keystroke, so no tree is built.
std::string diagnostics_params(const OpenDocument& open, Positions positions,
                               const std::vector<Diagnostic>& on_data);

/// One diagnostic as it was published, for a code action to point at.
Json diagnostic_json(const OpenDocument& open, Positions positions, const Diagnostic& diagnostic);

}  // namespace delprop::lsp
