#pragma once

#include <string>
#include <variant>

#include "daemon/options/invocation.h"

namespace delprop {

/// What to print and end with, in place of a command: help, the version, or what is wrong with the call.
struct EarlyExit {
  int status = kStatusDone;
  std::string text;
};

std::variant<Invocation, EarlyExit> parse_invocation(int argc, char** argv);

}  // namespace delprop
