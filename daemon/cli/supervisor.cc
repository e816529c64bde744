#include "daemon/cli/supervisor.h"

#include <fmt/core.h>

#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "base/machine.h"
#include "daemon/cli/console.h"

namespace delprop {

HeldInterrupts::HeldInterrupts() {
  sigemptyset(&interrupt_);
  sigaddset(&interrupt_, SIGINT);
  pthread_sigmask(SIG_BLOCK, &interrupt_, &before_);
}

HeldInterrupts::~HeldInterrupts() {
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

bool HeldInterrupts::take() const {
  const timespec no_wait{};
  return sigtimedwait(&interrupt_, nullptr, &no_wait) == SIGINT;
}

Supervisor::Supervisor(const Invocation& call)
    : given_limit_(call.request.search.memory_limit),
      memory_limit_(given_limit_ ? *given_limit_ : usable_memory()),
      progress_(call.progress, call.request.search.started.value_or(std::chrono::steady_clock::now())),
      control_{
          stop_.get_token(), [this](const Progress& progress) { progress_.update(progress); },
          call.verbose ? std::function([this](const std::string& line) { progress_.log(line); }) : nullptr},
      watcher_([this](const std::stop_token& finished) { watch(finished); }) {}

void Supervisor::watch(const std::stop_token& finished) {
  constexpr std::chrono::milliseconds kPeriod(10);
  // Work needs a moment, and so a little more memory, to notice that it must stop.
  const std::uint64_t fatal_memory = memory_limit_ + memory_limit_ / 16 + (std::uint64_t{32} << 20);
  bool interrupted = false;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any alarm;
  while (!alarm.wait_for(lock, finished, kPeriod, [&] { return finished.stop_requested(); })) {
    if (interrupts_.take() && std::exchange(interrupted, true)) abandon("interrupted", kStatusInterrupted);
    const std::uint64_t used = memory_in_use();
    if (used > fatal_memory) abandon(memory_message(), kStatusFault);
    if (used > memory_limit_) passed_memory_limit_ = true;
    if (interrupted || used > memory_limit_) stop_.request_stop();
    progress_.redraw();
  }
}

void Supervisor::abandon(const std::string& message, int status) {
  progress_.erase();
  write_standard_error(fmt::format("delprop: error: {}\n", message));
  std::_Exit(status);
}

std::string Supervisor::memory_message() const {
  const double mebibytes = static_cast<double>(memory_limit_) / (1 << 20);
  if (given_limit_)
    return fmt::format("this needs more than the memory limit of {:.6g} MiB; raise --memory-limit",
                       mebibytes);
  return fmt::format("out of memory: this needs more than the {:.0f} MiB that the machine can give",
                     mebibytes);
}

}  // namespace delprop
