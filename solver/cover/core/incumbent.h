// Where solutions and bounds meet, and what ends the search.
//
// Work runs in rounds, on one or two workers. A worker sees the incumbent as it was when the round began, and
// stamps what it finds with the work it has done. Findings count in the order of their stamps, up to the one
// that closes the gap. So the speed of the threads never changes a result, unless a limit cuts the search
// short.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <optional>

#include "base/control.h"
#include "solver/core/request.h"
#include "solver/cover/core/bounds.h"

namespace delprop::cover {

/// A unit of work takes about a nanosecond.
using Work = std::uint64_t;
constexpr Work kHeapStepWork = 60;

class Incumbent;

class Worker {
 public:
  const Cutoff& cutoff() const { return cutoff_; }
  /// The best bound known to this worker, on the objective.
  double bound() const { return bound_; }
  Work clock() const { return clock_; }
  const Control& control() const;

  /// Unwinds the worker's job when the search is over.
  void spend(Work work) {
    clock_ += work;
    if (clock_ >= next_check_) check();
  }
  /// Keeps a candidate that is progress, and says whether it was.
  bool offer(Candidate candidate);
  Line prove(const DualSolution& dual, const Sets& sets);
  /// Notes that the objective is at least this.
  void prove(double bound);

 private:
  friend class Incumbent;
  Worker(Incumbent& incumbent, int index);
  void check();

  Incumbent& incumbent_;
  int index_;
  Cutoff cutoff_;
  double bound_;
  Work clock_ = 0;
  Work next_check_ = 0;
};

class Incumbent {
 public:
  using Job = std::function<void(Worker&)>;

  struct Options {
    std::optional<double> time_limit;
    bool whole_curve = false;  ///< Keep what a dual solution proves for every budget.
  };

  Incumbent(const Options& options, const Control& control);

  /// Starts on another cutoff; the bounds carry over. `confirm` rules on candidates too close to `spare` to
  /// tell.
  void set_cutoff(const Cutoff& cutoff, std::optional<Candidate> start = {},
                  std::function<bool(const Selection&)> confirm = {});
  /// Gives the user's multiplier for a cost of 1, for progress reports.
  void set_cost_unit(double unit) { cost_unit_ = unit; }

  /// Runs a round, and says whether the search should go on. `work` is about what each job will do.
  bool run(const Job& first, const Job& second = {}, Work work = 0);
  void give_up(Limit limit);

  const Cutoff& cutoff() const { return cutoff_; }
  const std::optional<Candidate>& best() const { return best_; }
  const BoundEnvelope& envelope() const { return envelope_; }
  /// For what is known without a search; it counts from the next cutoff on.
  BoundEnvelope& envelope() { return envelope_; }
  bool is_closed() const { return bound_ > cutoff_.limit(); }
  Limit limit() const { return limit_; }

 private:
  friend class Worker;
  struct Finding {
    Work stamp = 0;
    std::optional<Candidate> candidate;
    std::vector<Line> lines;
    double bound = 0;
    bool is_step = false;
  };

  void run_worker(const Job& job, int index);
  void note(const Worker& worker, Finding finding);
  void watch_limits();
  void report(double seconds);
  void commit();

  Options options_;
  const Control& control_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  double cost_unit_ = 1;
  std::function<bool(const Selection&)> confirm_;

  Cutoff cutoff_;
  double bound_ = 0;
  std::optional<Candidate> best_;
  BoundEnvelope envelope_;

  std::mutex mutex_;               // Guards the next three during a round.
  std::vector<Finding> findings_;  // By stamp.
  Progress progress_;
  double next_report_ = 0;
  std::atomic<Work> closing_stamp_ = 0;
  std::atomic<Limit> limit_ = Limit::None;
};

}  // namespace delprop::cover
