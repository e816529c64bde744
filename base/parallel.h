#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace delprop {

/// Runs task(0) to task(count - 1) on this thread and others. When all have ended, rethrows the exception of
/// the lowest-numbered task that threw.
void run_in_parallel(std::size_t count, const std::function<void(std::size_t)>& task);

/// Below this many items, starting a thread costs more than it saves.
inline constexpr std::size_t kLeastParallelWork = 1 << 17;

/// Runs both jobs, in parallel if `work`, a number of items, is large enough. An exception from either job
/// reaches the caller.
template <class First, class Second>
void run_both(std::size_t work, First&& first, Second&& second) {
  if (work < kLeastParallelWork) {
    std::forward<First>(first)();
    std::forward<Second>(second)();
    return;
  }
  run_in_parallel(2, [&](std::size_t job) {
    if (job == 0) {
      first();
    } else {
      second();
    }
  });
}

/// Calls job(begin, end) on both halves of [0, size).
template <class Job>
void for_both_halves(std::size_t size, const Job& job) {
  run_both(size, [&] { job(std::size_t{0}, size / 2); }, [&] { job(size / 2, size); });
}

}  // namespace delprop
