#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace delprop::data {

/// reserve(), asking for huge pages: faults on small ones take a third of the time of a large load.
template <typename T>
void reserve_large(std::vector<T>& items, std::size_t capacity) {
  if (capacity <= items.capacity()) return;
  std::vector<T> larger;
  larger.reserve(std::max(capacity, 2 * items.capacity()));
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (const std::size_t bytes = larger.capacity() * sizeof(T); bytes >= 2 * kHugePage) {
    char* start = reinterpret_cast<char*>(larger.data());
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % kHugePage;
    ::madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
  larger.insert(larger.end(), items.begin(), items.end());
  items.swap(larger);
}

template <typename T>
std::vector<T> large_vector(std::size_t size) {
  std::vector<T> items;
  reserve_large(items, size);
  items.resize(size);
  return items;
}

}  // namespace delprop::data
