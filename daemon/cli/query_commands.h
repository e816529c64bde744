// The commands that work on one query. Each returns the exit status, and leaves faults to its caller.
#pragma once

#include "daemon/cli/console.h"

namespace delprop {

int run_explain(const Invocation& call, const Console& console);
int run_solve(const Invocation& call, const Console& console);
int run_curve(const Invocation& call, const Console& console);
int run_verify(const Invocation& call, const Console& console);
int run_witness(const Invocation& call, const Console& console);

}  // namespace delprop
