// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/report/render.h"
#include "engine/request.h"

namespace delprop {

inline constexpr int kStatusDone = 0;
inline constexpr int kStatusFault = 1;
inline constexpr int kStatusWrongCall = 2;
inline constexpr int kStatusInterrupted = 130;

enum class Command { Check, Explain, Solve, Curve, Verify, Witness, Fmt, Serve };

/// A parsed command line. Every value in it has been validated.
struct Invocation {
  Command command = Command::Check;
  std::vector<std::string> paths;
  Request request;  ///< The parser leaves its `file` empty; that is read from `paths` later.

  Format format = Format::Text;
  std::string output;  ///< The path given by --output; empty for standard output.
  std::string colour = "auto";
  std::optional<std::size_t> shown;  ///< How many items a list in a text report may have (--show).
  bool progress = false;             ///< Report progress even if standard error is not a terminal.
  bool verbose = false;

  std::vector<Verdict> denied;        ///< check --deny
  std::string remaining_folder;       ///< solve --write-remaining
  std::string saved_result;           ///< verify --deletions
  std::string graph;                  ///< witness --graph
  std::string witness_folder;         ///< witness --out
  bool check_only = false;            ///< fmt --check
  std::string socket;                 ///< serve --listen
  std::optional<int> client_process;  ///< serve --clientProcessId
};

}  // namespace delprop
