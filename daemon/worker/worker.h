// The process in which the language server solves: this same program, run again.
#pragma once

namespace delprop {

/// The one argument that the server starts its workers with. It is not for users.
inline constexpr const char* kWorkerSubcommand = "internal-worker";

/// Runs the jobs that arrive on standard input until it closes. Returns the exit status.
int run_worker();

}  // namespace delprop
