// The incumbent holds the best solution and the best bound, and ends the search when they meet or a limit is
// reached.
//
// Work runs in rounds, on several workers. A worker sees the incumbent as it was when the round began, and
// stamps what it finds with the work it has done. Findings count in the order of their stamps, up to the one
// that closes the gap. So the speed of the threads never changes a result, unless a limit cuts the search
// short.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <optional>
#include <string_view>

#include "base/control.h"
#include "solver/core/request.h"
#include "solver/cover/core/bounds.h"

namespace delprop::cover {

/// A unit of work takes about a nanosecond.
using Work = std::uint64_t;
constexpr Work kHeapStepWork = 60;

constexpr std::size_t kMostWorkers = 64;

class Incumbent;

constexpr std::string_view name_of(Technique technique) {
  return kTechniques[static_cast<std::size_t>(technique)].name;
}

/// One thread's view of the search during a round: its own cutoff, bound and clock of counted work.
class Worker {
 public:
  const Cutoff& cutoff() const { return cutoff_; }
  /// The best lower bound on the objective that this worker knows.
  double bound() const { return bound_; }
  Work clock() const { return clock_; }
  std::size_t index() const { return index_; }
  const Control& control() const;
  bool uses(Technique technique) const;
  /// The seed of one stream of random numbers.
  std::uint64_t seed(std::uint64_t stream) const;

  /// Advances the clock. If the search is over, this throws an exception that Incumbent::run catches.
  void spend(Work work) {
    clock_ += work;
    if (clock_ >= next_check_) check();
  }
  /// Throws like spend() if a limit has been reached. It counts no work, so threads that the job starts may
  /// call it.
  void poll() const;
  /// Records the candidate if it meets the cutoff, and says whether it did.
  bool offer(Candidate candidate);
  /// Records the bound that the dual solution proves, and returns its best line for the cutoff.
  Line prove(const DualSolution& dual, const Sets& sets, std::string_view technique);
  /// Records that the objective is at least `bound`.
  void prove(double bound, std::string_view technique);

 private:
  friend class Incumbent;
  Worker(Incumbent& incumbent, std::size_t index);
  void check();
  /// Spends one unit of work and checks at once, since a finding may have closed the gap.
  void tick();

  Incumbent& incumbent_;
  std::size_t index_;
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
    bool whole_curve = false;  ///< Whether to keep what a dual solution proves for every budget.
    double overtime = 0;       ///< The seconds by which the limit may be overrun while there is no solution.
    SearchOptions search{};
  };
  /// What a cost of 1 and a weight of 1 are to the user, and the weight of all answers.
  struct Scale {
    double cost = 1;
    double weight = 1;
    double answers = 0;
  };

  Incumbent(const Options& options, const Control& control);

  /// Starts on another cutoff, from the solution `start`; the bounds carry over. Where rounding leaves in
  /// doubt whether a candidate meets the cutoff, `confirm` decides by an exact count.
  void set_cutoff(const Cutoff& cutoff, std::optional<Candidate> start = {},
                  std::function<bool(const Selection&)> confirm = {});
  void set_scale(const Scale& scale) { scale_ = scale; }

  /// Runs a round, and says whether the search should go on. `work` is about what each worker will do.
  bool run(const Job& job, std::size_t workers = 1, Work work = 0);
  /// Runs a last short job, even if time or memory has run out.
  void finish(const Job& job);
  void give_up(Limit limit);
  /// Makes the time limit strict. Call it once the first solutions have been tried, even if none was
  /// progress.
  void end_overtime() { options_.overtime = 0; }

  const std::optional<Candidate>& best() const { return best_; }
  const BoundEnvelope& envelope() const { return envelope_; }
  /// Lets the caller add bounds that it knows without a search. They count from the next set_cutoff() on.
  BoundEnvelope& envelope() { return envelope_; }
  double bound() const { return bound_; }
  bool is_closed() const { return bound_ > cutoff_.limit(); }
  Limit limit() const { return limit_; }

 private:
  friend class Worker;
  struct Finding {
    Work stamp = 0;
    std::optional<Candidate> candidate;
    std::vector<Line> lines;
    double bound = 0;
    bool is_step = false;  // Whether `bound` holds for this cutoff alone, and so is a step of the envelope.
    std::string_view technique;
  };

  void run_worker(const Job& job, std::size_t index);
  void note(const Worker& worker, Finding finding);
  void show(const Finding& finding);
  double seconds() const;
  void watch_limits();
  /// Stores a solution's objective, or a bound, in the progress report. Returns it in the user's units.
  double set_progress(double value, bool is_solution);
  void report(double seconds);
  /// Applies the round's findings in the order of their stamps.
  void commit();

  Options options_;
  const Control& control_;
  std::chrono::steady_clock::time_point started_;
  Scale scale_;
  std::function<bool(const Selection&)> confirm_;

  Cutoff cutoff_;
  double bound_ = 0;
  std::optional<Candidate> best_;
  BoundEnvelope envelope_;

  std::mutex mutex_;               // Guards the next five members during a round.
  std::vector<Finding> findings_;  // This round's findings, ordered by stamp.
  Progress progress_;
  double shown_objective_ = 0;
  double shown_bound_ = 0;
  double next_report_ = 0;
  std::atomic<bool> has_solution_ = false;
  std::atomic<Work> closing_stamp_ = 0;  // The stamp of the finding that closes the gap.
  std::atomic<Limit> limit_ = Limit::None;
};

}  // namespace delprop::cover
