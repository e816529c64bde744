#include "daemon/worker/worker.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>

#include <array>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <fstream>
#include <limits>
#include <mutex>
#include <nlohmann/json.hpp>
#include <thread>

#include "base/machine.h"
#include "base/scratch.h"
#include "daemon/report/summary.h"
#include "daemon/worker/failure.h"
#include "daemon/worker/runner.h"
#include "daemon/worker/wire.h"

namespace delprop {
namespace worker {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kMemoryCheckMilliseconds = 10;
constexpr std::chrono::milliseconds kProgressInterval{100};

/// The main thread runs the jobs. A second thread reads the server's frames and watches the memory, and a
/// third waits for signals, so that none of that depends on the solver returning.
class WorkerProcess {
 public:
  [[noreturn]] void run() {
    sigset_t exit_signals{};
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&exit_signals, signal);
    pthread_sigmask(SIG_BLOCK, &exit_signals, nullptr);
    std::thread([this] { listen(); }).detach();
    std::thread([this, exit_signals] {
      int signal = 0;
      sigwait(&exit_signals, &signal);
      cancel_and_exit();
    }).detach();
    Runner runner;
    while (true) {
      std::unique_lock lock(job_mutex_);
      job_arrived_.wait(lock, [&] { return !job_.empty(); });
      const std::string job = std::exchange(job_, {});
      const Control control{cancel_.get_token(), [this](const Progress& progress) { report(progress); }};
      const Control search{stop_.get_token(), control.on_progress};
      lock.unlock();
      carry_out(runner, job, control, search);
    }
  }

 private:
  void carry_out(Runner& runner, const std::string& job, const Control& control, const Control& search) {
    Tag tag = Tag::Result;
    std::string content;
    try {
      Order order = parse_order(job);
      order.request.search.started = Clock::now();
      if (order.is_curve) can_stop_ = true;
      memory_limit_ = order.request.search.memory_limit.value_or(usable_memory());
      content = runner.run(order, control, search);
    } catch (const std::bad_alloc&) {
      die("The solver ran out of memory.");
    } catch (const std::exception& fault) {
      tag = Tag::Failure;
      content = rpc::to_text(failure_of(fault));
    }
    memory_limit_ = 0;
    {
      const std::scoped_lock lock(job_mutex_);
      unsent_.reset();
      busy_ = false;
    }
    send(tag, content);
  }

  [[noreturn]] void listen() {
    rpc::FrameReader frames(std::numeric_limits<std::size_t>::max());
    std::array<char, std::size_t{64} << 10> chunk{};
    while (true) {
      pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
      if (poll(&input, 1, busy_ ? kMemoryCheckMilliseconds : -1) <= 0) {
        check_memory();
        const std::scoped_lock lock(job_mutex_);
        run_deferred();
        continue;
      }
      const auto size = read(STDIN_FILENO, chunk.data(), chunk.size());
      if (size <= 0) cancel_and_exit();  // The server has exited or closed the socket.
      frames.feed({chunk.data(), static_cast<std::size_t>(size)});
      while (const auto frame = frames.next()) accept(*frame);
    }
  }

  void accept(const rpc::Frame& frame) {
    const std::scoped_lock lock(job_mutex_);
    stop_wanted_ = tag_of(frame) != Tag::Job;
    if (tag_of(frame) == Tag::Cancel) {
      cancel_.request_stop();
      stop_.request_stop();
    }
    if (stop_wanted_) return;
    cancel_ = {};
    stop_ = {};
    can_stop_ = false;
    job_ = content_of(frame);
    busy_ = true;
    job_arrived_.notify_one();
  }

  void check_memory() {
    // The search itself aims to stay well within the limit and to end with a result. This check is the last
    // resort.
    const std::uint64_t limit = memory_limit_;
    if (limit == 0 || memory_in_use() <= limit + limit / 32) return;
    die(fmt::format("The solver passed its memory limit of {:.4g} MiB. Raise memoryLimit, or link less data.",
                    static_cast<double>(limit) / (1 << 20)));
  }

  void report(const Progress& progress) {
    const std::scoped_lock lock(job_mutex_);
    if (progress.cost || progress.removed) can_stop_ = true;
    unsent_ = progress;
    run_deferred();
  }

  /// Passes on a Stop once the search has a result to keep, and sends the latest progress once it is due. The
  /// caller holds `job_mutex_`.
  void run_deferred() {
    if (stop_wanted_ && can_stop_) stop_.request_stop();
    const auto now = Clock::now();
    if (!unsent_ || (unsent_->stage == last_stage_ && now - last_report_ < kProgressInterval)) return;
    last_stage_ = unsent_->stage;
    last_report_ = now;
    send(Tag::Progress, progress_phrase(*std::exchange(unsent_, std::nullopt)));
  }

  [[noreturn]] void die(const std::string& message) {
    send(Tag::Fatal, rpc::to_text(failure_of(std::runtime_error(message))));
    remove_scratch_paths();
    _exit(1);
  }

  /// Exits, after giving the job a moment to cancel its query, which a database server would otherwise go on
  /// running.
  [[noreturn]] void cancel_and_exit() {
    constexpr std::chrono::seconds kTimeToCancel(2);
    for (const auto deadline = Clock::now() + kTimeToCancel; busy_ && Clock::now() < deadline;) {
      // The lock may be held by a thread that waits to write to a server which no longer reads.
      if (const std::unique_lock lock(job_mutex_, std::try_to_lock); lock) {
        cancel_.request_stop();
        stop_.request_stop();
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(kMemoryCheckMilliseconds));
    }
    remove_scratch_paths();
    _exit(0);
  }

  /// Sends a frame to the server through standard input. That is a socket, so it carries both directions, and
  /// nothing that a library prints can get into it.
  void send(Tag tag, std::string_view content) {
    const std::string frame = tagged_frame(tag, content);
    const std::scoped_lock lock(send_mutex_);
    for (std::string_view rest = frame; !rest.empty();) {
      const auto size = ::send(STDIN_FILENO, rest.data(), rest.size(), MSG_NOSIGNAL);
      if (size < 0 && errno != EINTR) return;  // The listening thread finds that the server is gone.
      if (size > 0) rest.remove_prefix(size);
    }
  }

  std::mutex job_mutex_;
  std::condition_variable job_arrived_;
  std::string job_;          ///< The job that the main thread has yet to take up, if any.
  std::stop_source cancel_;  ///< Ends the whole job.
  std::stop_source stop_;    ///< Ends only the job's search.
  bool stop_wanted_ = false;
  std::atomic<bool> can_stop_ = false;  ///< The search has a result to return if it is stopped.
  std::optional<Progress> unsent_;      ///< The latest progress, until it is sent.
  std::atomic<bool> busy_ = false;
  std::atomic<std::uint64_t> memory_limit_ = 0;  ///< In bytes; 0 between jobs.

  std::mutex send_mutex_;
  std::string last_stage_;
  Clock::time_point last_report_;
};

}  // namespace
}  // namespace worker

int run_worker() {
  prctl(PR_SET_NAME, "delprop-worker");
  // If the machine runs out of memory, the kernel should take this process and not the editor.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  worker::WorkerProcess().run();
}

}  // namespace delprop
