// The language server's entry point.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace delprop {

struct ServeOptions {
  std::string socket;                 ///< Path of a Unix socket to listen on; empty for stdio.
  std::optional<int> client_process;  ///< The server ends when this process does.

  // Defaults for the settings that a client does not send.
  std::string data_folder;
  std::optional<double> time_limit;           ///< In seconds.
  std::optional<std::uint64_t> memory_limit;  ///< In bytes.
};

/// Serves until the client leaves, or until a signal when listening. Returns the exit status, and reports
/// its own faults on standard error.
int serve(const ServeOptions& options);

}  // namespace delprop
