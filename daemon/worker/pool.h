// The server's side of its worker processes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/rpc/event_loop.h"
#include "daemon/rpc/json_text.h"

namespace delprop::worker {

inline constexpr std::size_t kMaxWorkers = 4;

struct Job {
  std::string document;  ///< With `query`, this picks the worker that already holds the data.
  std::string query;
  std::string request;  ///< The content of the Tag::Job frame; see wire.h.
  std::function<void(std::string_view line)> on_progress;
  std::function<void(std::string_view json)> on_result;
  std::function<void(const rpc::Json& failure)> on_failure;
};

/// Runs jobs in worker processes, one for each recently used query. Destroying the pool ends them all.
class Pool {
 public:
  using Ticket = std::uint64_t;

  explicit Pool(rpc::EventLoop& loop) : loop_(loop) {}

  /// Starts a job, or queues it while its query's worker is busy, or while every worker is.
  Ticket submit(Job job);
  /// Cancels a job, none of whose callbacks runs after this. A worker that stops promptly keeps its data, and
  /// one that does not is killed.
  void cancel(Ticket ticket);
  /// Asks the running job of a query to end with its best result so far. An empty `query` means every query
  /// of the document.
  void stop(const std::string& document, const std::string& query);
  /// Ends the workers of a closed document, each as soon as it is idle.
  void release(const std::string& document);

 private:
  struct Worker;
  struct Entry {
    Ticket ticket = 0;
    Job job;
  };

  void start_waiting_jobs();
  /// An idle worker for the job's query, or null if the job must wait. If the query has no worker and the
  /// pool is full, the least recently used idle worker is replaced.
  Worker* worker_for(const Job& job);
  Worker* spawn(const Job& job);
  void receive(Worker& worker, std::string_view bytes);
  /// Removes a worker and fails its job, once its process has exited and its stream has ended.
  void report_death(Worker& worker);
  void remove(const Worker& worker);

  rpc::EventLoop& loop_;
  std::list<Entry> waiting_;
  std::vector<std::shared_ptr<Worker>> workers_;
  Ticket last_ticket_ = 0;
};

}  // namespace delprop::worker
