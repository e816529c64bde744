#include "daemon/cli/supervisor.h"

#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <mutex>

#include "base/machine.h"
#include "base/scratch.h"
#include "daemon/cli/console.h"

namespace delprop {

BlockedSignals::BlockedSignals() {
  sigemptyset(&blocked_);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // An ignored SIGTERM or SIGHUP, as under `nohup`, is left alone: blocking it would make it pending.
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    if (signal == SIGINT || action.sa_handler != SIG_IGN) sigaddset(&blocked_, signal);
  }
  pthread_sigmask(SIG_BLOCK, &blocked_, &before_);
}

BlockedSignals::~BlockedSignals() {
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

int BlockedSignals::take() const {
  const timespec no_wait{};
  return std::max(0, sigtimedwait(&blocked_, nullptr, &no_wait));
}

Supervisor::Supervisor(const Invocation& call)
    : given_limit_(call.request.search.memory_limit),
      is_curve_(call.command == Command::Curve),
      memory_limit_(given_limit_ ? *given_limit_ : usable_memory()),
      progress_(call.progress, call.request.search.started.value_or(std::chrono::steady_clock::now())),
      control_{
          stop_.get_token(),
          [this](const Progress& progress) {
            if (progress.cost || progress.removed) has_solution_ = true;
            progress_.update(progress);
          },
          call.verbose ? std::function([this](const std::string& line) { progress_.log(line); }) : nullptr},
      watcher_([this](const std::stop_token& finished) { watch(finished); }) {}

void Supervisor::watch(const std::stop_token& finished) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kPeriod(4);
  // Interrupted work gets this long to stop, which is enough to cancel a query on a server.
  constexpr std::chrono::seconds kTimeToStop(3);
  // A search needs a moment, and so a little more memory, to notice that it must stop.
  const std::uint64_t margin = std::min(memory_limit_ / 8, memory_limit_ / 16 + (std::uint64_t{32} << 20));
  const std::uint64_t hard_limit = memory_limit_ + memory_limit_ / 32;
  std::optional<Clock::time_point> signalled;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any alarm;
  while (!alarm.wait_for(lock, finished, kPeriod, [&] { return finished.stop_requested(); })) {
    const int signal = interrupts_.take();
    if (signal != 0 && signal != SIGINT) termination_ = signal;
    const bool has_partial_result = (has_solution_ || is_curve_) && termination_ == 0;
    if (signalled && (signal == SIGINT || (!has_partial_result && Clock::now() > *signalled + kTimeToStop))) {
      raise_pending_termination();
      abandon("interrupted", kStatusInterrupted);
    }
    if (signal != 0 && !signalled) signalled = Clock::now();
    const std::uint64_t used = memory_in_use();
    if (used > hard_limit) abandon(memory_message(), kStatusFault);
    if (used > memory_limit_ - (has_solution_ ? margin : 0)) passed_memory_limit_ = true;
    if (signalled || passed_memory_limit_) stop_.request_stop();
    progress_.redraw();
  }
}

void Supervisor::abandon(const std::string& message, int status) {
  progress_.erase();
  write_standard_error(fmt::format("delprop: error: {}\n", message));
  remove_scratch_paths();
  std::_Exit(status);
}

void Supervisor::raise_pending_termination() {
  if (termination_ == 0) return;
  progress_.erase();
  remove_scratch_paths();
  sigset_t all{};
  sigfillset(&all);
  pthread_sigmask(SIG_UNBLOCK, &all, nullptr);
  std::raise(termination_);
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
