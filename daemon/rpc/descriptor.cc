#include "daemon/rpc/descriptor.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace delprop::rpc {

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

int checked(int result, const std::string& action) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), "cannot " + action);
  return result;
}

Descriptor duplicate(int number) {
  return Descriptor(checked(fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), "copy a file descriptor"));
}

void open_standard_streams() {
  for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(number, F_GETFD) < 0) checked(open("/dev/null", O_RDWR), "open /dev/null");
  }
}

Descriptor take_standard_output() {
  Descriptor output = duplicate(STDOUT_FILENO);
  checked(dup2(STDERR_FILENO, STDOUT_FILENO), "redirect standard output");
  return output;
}

}  // namespace delprop::rpc
