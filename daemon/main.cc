#include "daemon/cli/run.h"

int main(int argc, char** argv) {
  return delprop::run_command_line(argc, argv);
}
