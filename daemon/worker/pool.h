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
  std::string document;  ///< With `query`, it picks the worker that already holds the data.
  std::string query;
  std::string request;  ///< It is in the format that wire.h describes.
  std::function<void(std::string_view line)> on_progress;
  std::function<void(std::string_view json)> on_result;
  std::function<void(const rpc::Json& failure)> on_failure;
};

/// One process for each recent query. Destroying the pool kills them all.
class Pool {
 public:
  using Ticket = std::uint64_t;

  explicit Pool(rpc::EventLoop& loop) : loop_(loop) {}

  /// The job waits while its query's worker is busy, or while every worker is.
  Ticket submit(Job job);
  /// No callback of the job runs after this. A worker that stops promptly keeps its data; else it is killed.
  void cancel(Ticket ticket);
  /// Asks the running jobs of a query, or with no name of the whole document, for their best result so far.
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
  Worker* worker_for(const Job& job);
  Worker* spawn(const Job& job);
  void receive(Worker& worker, std::string_view bytes);
  void report_death(Worker& worker);
  void remove(const Worker& worker);

  rpc::EventLoop& loop_;
  std::list<Entry> waiting_;
  std::vector<std::shared_ptr<Worker>> workers_;
  Ticket last_ticket_ = 0;
};

}  // namespace delprop::worker
