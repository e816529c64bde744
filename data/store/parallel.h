#pragma once

#include <cstddef>
#include <functional>

namespace delprop::data {

/// The threads worth using for a load: beyond a few, the steps that must run in order dominate.
std::size_t loading_threads();

/// Runs task(0) to task(count - 1) on this thread and others, then rethrows the first task's failure.
void run_in_parallel(std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace delprop::data
