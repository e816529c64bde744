#include "daemon/lsp/process.h"

#include <cerrno>
#include <csignal>
#include <fstream>
#include <string>

namespace delprop::lsp {

bool is_running(int process) {
  if (process <= 0 || (kill(process, 0) != 0 && errno == ESRCH)) return false;
  std::string status;  // "id (name) state ..."
  std::getline(std::ifstream("/proc/" + std::to_string(process) + "/stat"), status);
  const std::size_t name_end = status.rfind(')');
  return name_end == std::string::npos || status.compare(name_end, 3, ") Z") != 0;
}

}  // namespace delprop::lsp
