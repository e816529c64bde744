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

/// Keeps a callback registered: once the last copy is gone, the callback does not run.
using Subscription = std::shared_ptr<void>;

/// A two-way stream of bytes. It may be destroyed even from its own callbacks, which drops what is not yet
/// sent.
class Stream {
 public:
  virtual ~Stream() = default;
  /// Starts reading. `on_bytes` gets each chunk, and `on_end` runs once, when the input ends or the output
  /// breaks.
  virtual void read(std::function<void(std::string_view)> on_bytes, std::function<void()> on_end) = 0;
  /// Queues the bytes for sending, and never blocks.
  virtual void write(std::string bytes) = 0;
  /// Stops reading, and calls back once everything written is sent or cannot be.
  virtual void finish(std::function<void()> on_finished) = 0;
};

/// The loop must outlive every Subscription and Stream that it hands out.
class EventLoop {
 public:
  EventLoop();
  /// Waits for the child processes, which were told to end with their subscriptions.
  ~EventLoop();

  void run();
  void stop();

  /// Runs the callback once, after the delay. With no delay, it runs after the events that are already
  /// waiting.
  [[nodiscard]] Subscription after(std::chrono::milliseconds delay, std::function<void()> callback);
  /// Runs `work` on a thread of its own, and then `on_done` on the loop's thread. Dropping the subscription
  /// asks the work to stop but does not wait, so the work must own all that it uses, and throw nothing.
  [[nodiscard]] Subscription in_background(std::function<void(std::stop_token)> work,
                                           std::function<void()> on_done);
  /// Runs the callback once, when the first of the signals arrives.
  [[nodiscard]] Subscription on_signal(const std::vector<int>& signals, std::function<void()> callback);
  [[nodiscard]] Subscription on_connection(Descriptor listener, std::function<void(Descriptor)> callback);
  /// Calls `on_exit` with the status from waitpid when a child process ends. The subscription owns the child:
  /// dropping it sends SIGTERM, which the process must obey.
  [[nodiscard]] Subscription adopt_child(int process, std::function<void(int status)> on_exit);

  /// Makes a stream of two descriptors, which may be pipes, sockets, terminals or regular files.
  std::unique_ptr<Stream> open(Descriptor input, Descriptor output);
  std::unique_ptr<Stream> open(Descriptor socket);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace delprop::rpc
