// Replaces the global operator new so that every large block asks for transparent huge pages. Large solves
// spend much of their time on page faults and TLB misses, and most systems give huge pages only to memory
// that asks for them. Only the executable links this file: the library leaves allocation to its host.
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

// The sanitizers bring an operator new of their own.
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

void* operator new(std::size_t size) {
  constexpr std::size_t kLargeBlock = std::size_t{4} << 20;
  constexpr std::uintptr_t kPage = 4096;
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kLargeBlock) {
    // The advice starts at the block's page boundary, since advice for part of a mapping would split it.
    const std::uintptr_t lead = reinterpret_cast<std::uintptr_t>(block) % kPage;
    madvise(static_cast<char*>(block) - lead, size + lead, MADV_HUGEPAGE);
  }
  return block;
}

void operator delete(void* block) noexcept {
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

#endif
