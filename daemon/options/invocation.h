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

/// Every value has been validated.
struct Invocation {
  Command command = Command::Check;
  std::vector<std::string> paths;
  Request request;  ///< Without its file.

  Format format = Format::Text;
  std::string output;  ///< Empty for standard output.
  std::string colour = "auto";
  std::optional<std::size_t> shown;
  bool progress = false;  ///< Even where standard error is no terminal.
  bool verbose = false;

  std::vector<Verdict> denied;   // check
  std::string remaining_folder;  // solve
  std::string saved_result;      // verify
  std::string graph;             // witness
  std::string witness_folder;
  bool check_only = false;  // fmt
  std::string socket;       // serve
  std::optional<int> client_process;
};

}  // namespace delprop
