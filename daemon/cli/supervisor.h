// Watches long work from a thread of its own: Ctrl-C, the memory limit, and the progress line.
#pragma once

#include <atomic>
#include <csignal>
#include <cstdint>
#include <optional>
#include <string>
#include <thread>

#include "base/control.h"
#include "daemon/cli/progress_line.h"
#include "daemon/options/invocation.h"

namespace delprop {

/// While it lives, SIGINT, SIGTERM and SIGHUP wait, in this thread and in those that it starts.
class HeldInterrupts {
 public:
  HeldInterrupts();
  HeldInterrupts(const HeldInterrupts&) = delete;
  HeldInterrupts& operator=(const HeldInterrupts&) = delete;
  ~HeldInterrupts();

  /// Takes a waiting signal. It gives 0 if there is none.
  int take() const;

 private:
  sigset_t interrupt_{};
  sigset_t before_{};
};

/// Ctrl-C or too much memory asks the work to stop, so that it can give its best so far. SIGTERM and SIGHUP
/// do too, so that it cancels its queries, and then they end the process. So does a second Ctrl-C, memory
/// beyond the limit, or work that has no solution and does not stop.
class Supervisor {
 public:
  explicit Supervisor(const Invocation& call);

  /// Runs `print` with the progress line out of its way.
  void interject(const std::function<void()>& print) { progress_.erase(print); }
  /// The solver takes any request to stop for an interrupt.
  void name_limit(Limit& limit) const {
    if (limit == Limit::Interrupt && passed_memory_limit_) limit = Limit::Memory;
  }

  /// Gives what `work` returns. If it stops for lack of memory, throws a Fault that says so.
  template <typename Work>
  auto run(Work work) {
    try {
      auto result = work(control_);
      obey_termination();
      return result;
    } catch (const Stopped&) {
      obey_termination();
      if (passed_memory_limit_) throw Fault(memory_message());
      throw;
    }
  }

 private:
  void watch(const std::stop_token& finished);
  [[noreturn]] void abandon(const std::string& message, int status);
  /// Ends the process by the SIGTERM or SIGHUP that came, if one did.
  void obey_termination();
  std::string memory_message() const;

  const HeldInterrupts interrupts_;
  const std::optional<std::uint64_t> given_limit_;
  const bool is_curve_;  ///< A curve has points to keep, although it reports no solution.
  const std::uint64_t memory_limit_;
  std::atomic<bool> passed_memory_limit_ = false;
  std::atomic<bool> has_solution_ = false;
  std::atomic<int> termination_ = 0;
  ProgressLine progress_;
  std::stop_source stop_;
  const Control control_;
  std::jthread watcher_;  ///< Last, so that it ends first.
};

}  // namespace delprop
