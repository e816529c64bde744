#pragma once

namespace delprop::lsp {

/// Whether a process with this id exists. A zombie, which has ended but has not been waited for, does not
/// count.
bool is_running(int process);

}  // namespace delprop::lsp
