#include "base/machine.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace delprop {

std::uint64_t memory_in_use() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::uint64_t from_files = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident >> from_files;
  return (resident - from_files) * sysconf(_SC_PAGESIZE);
}

std::uint64_t usable_memory() {
  std::uint64_t memory = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  if (std::uint64_t container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container) {
    memory = std::min(memory, container);
  }
  return memory / 10 * 9;
}

}  // namespace delprop
