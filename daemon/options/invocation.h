// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "daemon/lsp/serve.h"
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
  JobRequest request;  ///< Without its source.

  Format format = Format::Text;
  std::string output;  ///< Empty for standard output.
  std::string colour = "auto";
  std::optional<std::size_t> shown;
  bool progress = false;  ///< Even where standard error is no terminal.

  std::vector<Verdict> denied;  // check
  std::string k;                // solve and curve
  std::string budget;
  std::string remaining_folder;
  std::string saved_result;  // verify
  std::string graph;         // witness
  std::string witness_folder;
  bool check_only = false;  // fmt
  ServeOptions serve;
};

/// What to print and end with, in place of a command: help, the version, or what is wrong with the call.
struct EarlyExit {
  int status = kStatusDone;
  std::string text;
};

std::variant<Invocation, EarlyExit> parse_invocation(int argc, char** argv);

}  // namespace delprop
