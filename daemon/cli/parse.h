#pragma once

#include <string>
#include <variant>

#include "daemon/options/invocation.h"

namespace delprop {

/// A text to print and a status to exit with, in place of running a command: the help, the version, or a
/// usage error.
struct EarlyExit {
  int status = kStatusDone;
  std::string text;
};

std::variant<Invocation, EarlyExit> parse_invocation(int argc, char** argv);

}  // namespace delprop
