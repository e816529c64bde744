#include "daemon/worker/pool.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cassert>
#include <csignal>
#include <cstring>
#include <limits>
#include <nlohmann/json.hpp>
#include <optional>
#include <system_error>

#include "daemon/worker/failure.h"
#include "daemon/worker/wire.h"
#include "daemon/worker/worker.h"

namespace delprop::worker {
namespace {

/// A worker that has not ended a cancelled job within this time is killed.
constexpr std::chrono::milliseconds kTimeToStop{150};

/// Runs this program again as a worker, with `socket` as its standard input. Returns the process id.
int start_process(int socket) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, socket, STDIN_FILENO);
  std::string program = "delprop";
  std::string subcommand = kWorkerSubcommand;
  std::array<char*, 3> arguments{program.data(), subcommand.data(), nullptr};
  pid_t process = 0;
  // Unlike the program's path, this link survives an upgrade, so both sides speak the same protocol.
  const int error = posix_spawn(&process, "/proc/self/exe", &files, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a worker process");
  return process;
}

std::string describe_death(int status) {
  if (!WIFSIGNALED(status))
    return fmt::format("The solver's process ended with status {}.", WEXITSTATUS(status));
  if (WTERMSIG(status) == SIGKILL) {
    return "The solver's process was killed, perhaps because the machine ran out of memory. "
           "Set a lower memory limit and try again.";
  }
  return fmt::format(
      "The solver's process crashed ({}). Nothing was changed; solving again starts a new one.",
      strsignal(WTERMSIG(status)));
}

}  // namespace

struct Pool::Worker : std::enable_shared_from_this<Worker> {
  std::string document;
  std::string query;
  rpc::Subscription process;
  std::unique_ptr<rpc::Stream> stream;
  rpc::FrameReader frames{std::numeric_limits<std::size_t>::max()};

  Ticket ticket = 0;                ///< The ticket of its latest job.
  std::optional<Job> job;           ///< Empty when idle, and after a cancellation.
  rpc::Subscription stop_deadline;  ///< Set while a cancelled job has yet to end.
  bool released = false;            ///< Its document is closed, so it ends as soon as it is idle.
  // A worker's last frames may arrive after its exit status, so its death is reported only when both are in.
  std::optional<int> exit_status;
  bool stream_ended = false;

  bool idle() const { return !job && !stop_deadline; }
};

Pool::Ticket Pool::submit(Job job) {
  waiting_.push_back({++last_ticket_, std::move(job)});
  start_waiting_jobs();
  return last_ticket_;
}

void Pool::cancel(Ticket ticket) {
  waiting_.remove_if([&](const Entry& entry) { return entry.ticket == ticket; });
  for (const auto& worker : workers_) {
    if (worker->ticket != ticket || !worker->job) continue;
    worker->job.reset();
    worker->stream->write(tagged_frame(Tag::Cancel, ""));
    worker->stop_deadline = loop_.after(kTimeToStop, [this, unresponsive = worker.get()] {
      remove(*unresponsive);
      start_waiting_jobs();
    });
  }
}

void Pool::stop(const std::string& document, const std::string& query) {
  for (const auto& worker : workers_) {
    if (worker->job && worker->document == document && (query.empty() || worker->query == query))
      worker->stream->write(tagged_frame(Tag::Stop, ""));
  }
}

void Pool::release(const std::string& document) {
  for (const auto& worker : workers_) worker->released = worker->released || worker->document == document;
  start_waiting_jobs();
}

void Pool::start_waiting_jobs() {
  for (auto entry = waiting_.begin(); entry != waiting_.end();) {
    try {
      Worker* worker = worker_for(entry->job);
      if (worker == nullptr) {
        ++entry;
        continue;
      }
      worker->stream->write(tagged_frame(Tag::Job, std::exchange(entry->job.request, {})));
      worker->ticket = entry->ticket;
      worker->job = std::move(entry->job);
    } catch (const std::system_error& error) {
      entry->job.on_failure(failure_of(error));
    }
    entry = waiting_.erase(entry);
  }
  std::erase_if(workers_, [](const auto& worker) { return worker->released && worker->idle(); });
}

Pool::Worker* Pool::worker_for(const Job& job) {
  const Worker* oldest_idle = nullptr;
  for (const auto& worker : workers_) {
    if (worker->document == job.document && worker->query == job.query) {
      return worker->idle() ? worker.get() : nullptr;
    }
    if (worker->idle() && (oldest_idle == nullptr || worker->ticket < oldest_idle->ticket)) {
      oldest_idle = worker.get();
    }
  }
  if (workers_.size() == kMaxWorkers) {
    if (oldest_idle == nullptr) return nullptr;
    remove(*oldest_idle);
  }
  return spawn(job);
}

Pool::Worker* Pool::spawn(const Job& job) {
  assert(workers_.size() < kMaxWorkers);
  std::array<int, 2> ends{};
  rpc::checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()),
               "connect to a worker process");
  rpc::Descriptor ours(ends[0]);
  const rpc::Descriptor theirs(ends[1]);

  auto worker = std::make_shared<Worker>();
  Worker* self = worker.get();  // The callbacks may hold this pointer, since they end with the worker.
  self->document = job.document;
  self->query = job.query;
  self->stream = loop_.open(std::move(ours));
  self->process = loop_.adopt_child(start_process(theirs.get()), [this, self](int status) {
    self->exit_status = status;
    report_death(*self);
  });
  self->stream->read([this, self](std::string_view bytes) { receive(*self, bytes); },
                     [this, self] {
                       self->stream_ended = true;
                       report_death(*self);
                     });
  workers_.push_back(std::move(worker));
  return self;
}

void Pool::receive(Worker& worker, std::string_view bytes) {
  const auto alive = worker.shared_from_this();
  worker.frames.feed(bytes);
  while (const auto frame = worker.frames.next()) {
    const Tag tag = tag_of(*frame);
    if (tag == Tag::Progress) {
      if (worker.job) worker.job->on_progress(content_of(*frame));
      continue;
    }
    worker.stop_deadline = nullptr;
    if (tag == Tag::Fatal) remove(worker);
    if (const auto job = std::exchange(worker.job, std::nullopt)) {
      if (tag == Tag::Result) {
        job->on_result(content_of(*frame));
      } else {
        job->on_failure(rpc::Json::parse(content_of(*frame), nullptr, /*allow_exceptions=*/false));
      }
    }
    start_waiting_jobs();
    if (tag == Tag::Fatal) return;
  }
}

void Pool::report_death(Worker& worker) {
  if (!worker.exit_status || !worker.stream_ended) return;
  const auto alive = worker.shared_from_this();
  remove(worker);
  if (worker.job) worker.job->on_failure(failure_of(std::runtime_error(describe_death(*worker.exit_status))));
  start_waiting_jobs();
}

void Pool::remove(const Worker& worker) {
  std::erase_if(workers_, [&](const auto& other) { return other.get() == &worker; });
}

}  // namespace delprop::worker
