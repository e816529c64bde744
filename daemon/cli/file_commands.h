// The commands that take files and folders. One file's fault does not keep them from the next.
#pragma once

#include "daemon/cli/console.h"

namespace delprop {

int run_check(const Invocation& call, const Console& console);
int run_fmt(const Invocation& call, const Console& console);

}  // namespace delprop
