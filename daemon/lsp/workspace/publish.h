#pragma once

#include <string>
#include <vector>

#include "daemon/lsp/workspace/workspace.h"

namespace delprop::lsp {

/// The parameters of `textDocument/publishDiagnostics`: the document's own diagnostics, then those on its
/// data. They are sent whole after every keystroke, so they are written straight as JSON text, with no tree
/// built.
std::string diagnostics_params(const OpenDocument& open, Positions positions,
                               const std::vector<Diagnostic>& data_diagnostics);

/// One diagnostic as it was published, for a code action to point at.
Json diagnostic_json(const OpenDocument& open, Positions positions, const Diagnostic& diagnostic);

}  // namespace delprop::lsp
