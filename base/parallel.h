#pragma once

#include <cstddef>
#include <future>
#include <utility>

namespace delprop {

/// Below this many items, starting a thread costs more than it saves.
inline constexpr std::size_t kLeastParallelWork = 1 << 17;

/// Runs both jobs, at once if `work` is large enough. An exception from either reaches the caller.
template <class First, class Second>
void run_both(std::size_t work, First&& first, Second&& second) {
  if (work < kLeastParallelWork) {
    std::forward<First>(first)();
    std::forward<Second>(second)();
    return;
  }
  // With `deferred` allowed too, a process that can start no thread still gets its result.
  auto other = std::async(std::launch::async | std::launch::deferred, [&] { second(); });
  std::forward<First>(first)();
  other.get();
}

/// Calls job(begin, end) on both halves of [0, size).
template <class Job>
void for_both_halves(std::size_t size, const Job& job) {
  run_both(size, [&] { job(std::size_t{0}, size / 2); }, [&] { job(size / 2, size); });
}

}  // namespace delprop
