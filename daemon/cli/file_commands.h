// The commands that take files and folders. A fault in one file does not stop the others from being handled.
// Each function returns the exit status.
#pragma once

#include "daemon/cli/console.h"

namespace delprop {

int run_check(const Invocation& call, const Console& console);
int run_fmt(const Invocation& call, const Console& console);

}  // namespace delprop
