#pragma once

namespace delprop::lsp {

/// False too for a process that has ended and that nobody has waited for yet.
bool is_running(int process);

}  // namespace delprop::lsp
