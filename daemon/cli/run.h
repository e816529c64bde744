#pragma once

namespace delprop {

/// Parses the arguments, runs the command, and reports its faults. Returns the exit status.
int run_command_line(int argc, char** argv);

}  // namespace delprop
