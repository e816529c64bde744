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

/// Blocks SIGINT, SIGTERM and SIGHUP for its lifetime, in this thread and in the threads that this one
/// starts.
class BlockedSignals {
 public:
  BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals();

  /// Removes a pending signal and returns its number, or 0 if none is pending.
  int take() const;

 private:
  sigset_t blocked_{};
  sigset_t before_{};
};

/// Ctrl-C, or memory use near the limit, asks the work to stop and return its best result so far. SIGTERM and
/// SIGHUP also ask it to stop, so that it cancels its database queries, and then they end the process. The
/// process ends at once on a second Ctrl-C, on memory use beyond the limit, or if interrupted work has no
/// solution and does not stop in time.
class Supervisor {
 public:
  explicit Supervisor(const Invocation& call);

  void print_clear_of_progress(const std::function<void()>& print) { progress_.erase(print); }
  /// Changes Limit::Interrupt to Limit::Memory if memory was the reason to stop. The solver cannot tell,
  /// since it takes any request to stop for an interrupt.
  void correct_limit(Limit& limit) const {
    if (limit == Limit::Interrupt && passed_memory_limit_) limit = Limit::Memory;
  }

  /// Calls `work` with a Control and returns its result. If a lack of memory stopped the work before it had a
  /// result, throws a Fault that says so.
  template <typename Work>
  auto run(Work work) {
    try {
      auto result = work(control_);
      raise_pending_termination();
      return result;
    } catch (const Stopped&) {
      raise_pending_termination();
      if (passed_memory_limit_) throw Fault(memory_message());
      throw;
    }
  }

 private:
  /// The loop of the watcher thread.
  void watch(const std::stop_token& finished);
  /// Prints an error and exits at once, without waiting for the work.
  [[noreturn]] void abandon(const std::string& message, int status);
  /// If a SIGTERM or SIGHUP has arrived, cleans up and ends the process by that signal.
  void raise_pending_termination();
  std::string memory_message() const;

  const BlockedSignals interrupts_;
  const std::optional<std::uint64_t> given_limit_;  ///< The value of --memory-limit, in bytes.
  const bool is_curve_;               ///< A curve has points to keep, although it reports no solution.
  const std::uint64_t memory_limit_;  ///< In bytes: the given limit, or else what the machine can give.
  std::atomic<bool> passed_memory_limit_ = false;
  std::atomic<bool> has_solution_ = false;
  std::atomic<int> termination_ = 0;  ///< The SIGTERM or SIGHUP that has arrived, or 0.
  ProgressLine progress_;
  std::stop_source stop_;
  const Control control_;
  std::jthread watcher_;  ///< It is declared last, so that it ends before the members that it uses.
};

}  // namespace delprop
