#pragma once

#include <cstdint>

namespace delprop {

/// The bytes that this process holds in memory, without those that merely mirror files.
std::uint64_t memory_in_use();
/// Most of the memory of the machine, or of the container if that is less.
std::uint64_t usable_memory();

}  // namespace delprop
