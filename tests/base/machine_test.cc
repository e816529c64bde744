#include "base/machine.h"

#include <gtest/gtest.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <string>

namespace delprop {
namespace {

GroupLimits limits_among(const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("delprop-groups-" + std::to_string(getpid()));
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  const GroupLimits limits = read_group_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(Machine, TakesTheTightestLimitAmongParents) {
  const GroupLimits limits = limits_among({{"proc/self/cgroup", "0::/user.slice/job\n"},
                                           {"sys/fs/cgroup/user.slice/memory.max", "1000\n"},
                                           {"sys/fs/cgroup/user.slice/cpu.max", "max 100000\n"},
                                           {"sys/fs/cgroup/user.slice/job/memory.max", "5000\n"},
                                           {"sys/fs/cgroup/user.slice/job/cpu.max", "150000 100000\n"}});
  EXPECT_EQ(limits.memory, 1000);
  EXPECT_EQ(limits.cores, 1.5);
}

TEST(Machine, ReadsTheFirstVersionInsideAContainer) {
  const GroupLimits limits =
      limits_among({{"proc/self/cgroup", "5:memory:/docker/abc\n4:cpu,cpuacct:/docker/abc\n"},
                    {"sys/fs/cgroup/memory/memory.limit_in_bytes", "2000\n"},
                    {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "300000\n"},
                    {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(limits.memory, 2000);
  EXPECT_EQ(limits.cores, 3);
}

TEST(Machine, FindsNoLimitWhereThereIsNone) {
  const GroupLimits limits = limits_among({{"proc/self/cgroup", "4:cpu:/\n0::/\n"},
                                           {"sys/fs/cgroup/memory.max", "max\n"},
                                           {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                                           {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}});
  EXPECT_FALSE(limits.memory);
  EXPECT_FALSE(limits.cores);
}

TEST(Machine, RespectsTheAffinityMask) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");  // A new process, since the count is read once.
  const auto threads_on_one_core = [] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    return static_cast<int>(usable_threads());
  };
  EXPECT_EXIT(std::_Exit(threads_on_one_core()), testing::ExitedWithCode(1), "");
}

}  // namespace
}  // namespace delprop
