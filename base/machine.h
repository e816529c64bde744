// What this process may use of the machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>

namespace delprop {

/// The bytes that this process holds in memory, as `top` shows them.
std::uint64_t memory_in_use();
/// The bytes that this process may use: 90% of the machine's memory, or of the control group's limit if that
/// is less.
std::uint64_t usable_memory();
/// The number of cores that the affinity mask and the control group's quota allow; at least 1.
std::size_t usable_threads();

struct GroupLimits {
  std::optional<double> memory;  ///< In bytes.
  std::optional<double> cores;
};

/// The tightest limits on this process's control groups and their parents, in either version of cgroups.
GroupLimits read_group_limits(const std::filesystem::path& root = "/");

}  // namespace delprop
