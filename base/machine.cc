#include "base/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <thread>

namespace delprop {
namespace {

void tighten(std::optional<double>& limit, double value) {
  if (value > 0) limit = std::min(limit.value_or(value), value);
}

/// Tightens `limits` by those of one control group. A group without a limit has `max` or -1 in the file,
/// neither of which reads as a positive number.
void read_group(const std::filesystem::path& folder, GroupLimits& limits) {
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    if (double bytes = 0; std::ifstream(folder / name) >> bytes) tighten(limits.memory, bytes);
  }
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (period > 0) tighten(limits.cores, quota / period);
}

}  // namespace

GroupLimits read_group_limits(const std::filesystem::path& root) {
  GroupLimits limits;
  std::ifstream groups(root / "proc/self/cgroup");
  // Each line is ID:CONTROLLERS:PATH. Version 1 of cgroups mounts a tree under the controllers' name;
  // in version 2 that name is empty.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    // A container sees its own group at the top of the tree, whatever the path says.
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    read_group(folder, limits);
    for (const auto& part : std::filesystem::path(path).relative_path()) read_group(folder /= part, limits);
  }
  return limits;
}

std::uint64_t memory_in_use() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

std::uint64_t usable_memory() {
  constexpr double kUsableFraction = 0.9;
  static const std::uint64_t bytes = [] {
    std::optional<double> memory = read_group_limits().memory;
    tighten(memory,
            static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)));
    return static_cast<std::uint64_t>(kUsableFraction * *memory);
  }();
  return bytes;
}

std::size_t usable_threads() {
  static const std::size_t threads = [] {
    std::optional<double> cores = read_group_limits().cores;
    cpu_set_t allowed;
    const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    tighten(cores, known ? CPU_COUNT(&allowed) : std::thread::hardware_concurrency());
    return static_cast<std::size_t>(std::ceil(cores.value_or(1)));
  }();
  return threads;
}

}  // namespace delprop
