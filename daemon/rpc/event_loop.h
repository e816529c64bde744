// Streams, timers, signals and child processes on one thread. This is all of Boost.Asio that the daemon
// uses, behind a header that is quick to compile.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/rpc/descriptor.h"

namespace delprop::rpc {

/// Holds a callback in place: once the last copy is gone, the callback no longer runs.
using Subscription = std::shared_ptr<void>;

/// Bytes in both directions. Destroying it, even from its own callbacks, drops what is not yet sent.
class Stream {
 public:
  virtual ~Stream() = default;
  /// `on_end` runs once, when the input ends or the output breaks.
  virtual void read(std::function<void(std::string_view)> on_bytes, std::function<void()> on_end) = 0;
  /// Queues the bytes for sending, and never blocks.
  virtual void write(std::string bytes) = 0;
  /// Stops reading, and calls back once everything written is sent or cannot be.
  virtual void finish(std::function<void()> on_finished) = 0;
};

/// It must outlive everything that it hands out.
class EventLoop {
 public:
  EventLoop();
  /// Waits for the child processes, which were told to end with their subscriptions.
  ~EventLoop();

  void run();
  void stop();

  /// With no delay, runs after the events that are already waiting.
  [[nodiscard]] Subscription after(std::chrono::milliseconds delay, std::function<void()> callback);
  /// Runs `work` on a thread of its own, and then calls back here. Dropping the subscription asks the work to
  /// stop but does not wait, so the work must own all that it uses, and throw nothing.
  [[nodiscard]] Subscription in_background(std::function<void(std::stop_token)> work,
                                           std::function<void()> on_done);
  [[nodiscard]] Subscription on_signal(const std::vector<int>& signals, std::function<void()> callback);
  [[nodiscard]] Subscription on_connection(Descriptor listener, std::function<void(Descriptor)> callback);
  /// The subscription owns the child: dropping it sends SIGTERM, which the process must obey. The status is
  /// that of waitpid.
  [[nodiscard]] Subscription adopt_child(int process, std::function<void(int status)> on_exit);

  /// Takes pipes, sockets, terminals and regular files.
  std::unique_ptr<Stream> open(Descriptor input, Descriptor output);
  std::unique_ptr<Stream> open(Descriptor socket);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace delprop::rpc
