#include "solver/cover/core/incumbent.h"

#include <fmt/format.h>

#include <cassert>
#include <cmath>
#include <exception>
#include <new>
#include <utility>

#include "base/parallel.h"

namespace delprop::cover {
namespace {

/// Thrown to unwind a worker's job when the search is over.
struct Halted : std::exception {};

constexpr Work kNever = std::numeric_limits<Work>::max();
constexpr Work kWorkBetweenChecks = 100'000;
constexpr double kSecondsBetweenReports = 0.1;

constexpr double kSecondsToFinish = 1;

Work stamp_of(Work clock, std::size_t worker) {
  return kMostWorkers * clock + worker;
}

}  // namespace

Worker::Worker(Incumbent& incumbent, std::size_t index)
    : incumbent_(incumbent), index_(index), cutoff_(incumbent.cutoff_), bound_(incumbent.bound_) {}

const Control& Worker::control() const {
  return incumbent_.control_;
}

bool Worker::uses(Technique technique) const {
  return incumbent_.options_.search.uses(technique);
}

std::uint64_t Worker::seed(std::uint64_t stream) const {
  return incumbent_.options_.search.seed * 0xD1342543DE82EF95 + stream;
}

void Worker::poll() const {
  incumbent_.watch_limits();
  if (incumbent_.limit_ != Limit::None) throw Halted();
}

void Worker::check() {
  next_check_ = clock_ + kWorkBetweenChecks;
  poll();
  if (stamp_of(clock_, index_) > incumbent_.closing_stamp_) throw Halted();
}

void Worker::tick() {
  ++clock_;
  check();
}

bool Worker::offer(Candidate candidate) {
  if (!cutoff_.is_met_by(candidate.cost, candidate.survivors)) return false;
  if (incumbent_.confirm_ && candidate.survivors > cutoff_.safe_survivors() &&
      !incumbent_.confirm_(candidate.sets)) {
    return false;
  }
  assert(candidate.survivors >= 0);
  assert(!cutoff_.is_exact() || bound_ <= cutoff_.objective_of(candidate.cost, candidate.survivors));
  cutoff_.tighten(candidate);
  incumbent_.note(*this, {.candidate = std::move(candidate)});
  tick();
  return true;
}

Line Worker::prove(const DualSolution& dual, const Sets& sets, std::string_view technique) {
  assert(dual.loads.size() == sets.size());
  const bool whole_curve = incumbent_.options_.whole_curve;
  spend(Work{sets.size()} * (whole_curve ? 100 : 20));
  const Line line = best_line(dual, sets, cutoff_);
  const double bound = line.bound_for(cutoff_);
  if (bound > bound_ || whole_curve) {
    bound_ = std::max(bound_, bound);
    incumbent_.note(*this, {.lines = {line}, .bound = bound, .technique = technique});
    if (whole_curve) incumbent_.note(*this, {.lines = all_lines(dual, sets)});
    tick();
  }
  return line;
}

void Worker::prove(double bound, std::string_view technique) {
  if (bound <= bound_) return;
  bound_ = bound;
  incumbent_.note(*this, {.bound = bound, .is_step = true, .technique = technique});
  tick();
}

Incumbent::Incumbent(const Options& options, const Control& control)
    : options_(options),
      control_(control),
      started_(options.search.started.value_or(std::chrono::steady_clock::now())) {}

void Incumbent::set_cutoff(const Cutoff& cutoff, std::optional<Candidate> start,
                           std::function<bool(const Selection&)> confirm) {
  cutoff_ = cutoff;
  best_ = std::move(start);
  confirm_ = std::move(confirm);
  if (best_) cutoff_.tighten(*best_);
  shown_bound_ = bound_ = envelope_.bound_for(cutoff_);
  shown_objective_ = cutoff_.beyond_limit();
  if (!best_ || best_->sets.empty()) return;
  has_solution_ = true;
  if (options_.whole_curve) return;
  set_progress(cutoff_.objective_of(best_->cost, best_->survivors), true);
  set_progress(bound_, false);
}

bool Incumbent::run(const Job& job, std::size_t workers, Work work) {
  assert(workers <= kMostWorkers);
  if (is_closed() || limit_ != Limit::None) return false;
  closing_stamp_ = kNever;
  if (work / 8 >= kLeastParallelWork) {
    run_in_parallel(workers, [&](std::size_t index) { run_worker(job, index); });
  } else {
    for (std::size_t index = 0; index < workers; ++index) run_worker(job, index);
  }
  commit();
  return !is_closed() && limit_ == Limit::None;
}

void Incumbent::finish(const Job& job) {
  if (limit_ == Limit::Interrupt) return;
  const Limit reached = limit_.exchange(Limit::None);
  const std::optional<double> time_limit = options_.time_limit;
  if (time_limit)
    options_.time_limit = std::max(*time_limit, seconds() + std::min(kSecondsToFinish, *time_limit / 10));
  run(job);
  options_.time_limit = time_limit;
  if (reached != Limit::None) limit_ = reached;
}

void Incumbent::give_up(Limit limit) {
  Limit none = Limit::None;
  limit_.compare_exchange_strong(none, limit);
}

void Incumbent::run_worker(const Job& job, std::size_t index) {
  Worker worker(*this, index);
  try {
    worker.check();
    job(worker);
  } catch (const Halted&) {
    return;
  } catch (const Stopped&) {
    give_up(Limit::Interrupt);
  } catch (const std::bad_alloc&) {
    give_up(Limit::Memory);
  }
}

void Incumbent::note(const Worker& worker, Finding finding) {
  finding.stamp = stamp_of(worker.clock_, worker.index_);
  const std::scoped_lock lock(mutex_);
  show(finding);
  const auto place = std::ranges::upper_bound(findings_, finding.stamp, {}, &Finding::stamp);
  findings_.insert(place, std::move(finding));
  Cutoff cutoff = cutoff_;
  double bound = bound_;
  for (const Finding& next : findings_) {
    if (next.candidate) cutoff.tighten(*next.candidate);
    bound = std::max(bound, next.bound);
    if (bound > cutoff.limit()) {
      closing_stamp_ = next.stamp;
      break;
    }
  }
}

double Incumbent::set_progress(double value, bool is_solution) {
  if (cutoff_.by_budget) {
    std::optional<double>& removed = is_solution ? progress_.removed : progress_.removed_bound;
    return removed.emplace((scale_.answers - value) * scale_.weight);
  }
  std::optional<double>& cost = is_solution ? progress_.cost : progress_.lower_bound;
  return cost.emplace(value * scale_.cost);
}

void Incumbent::show(const Finding& finding) {
  const std::optional<Candidate>& found = finding.candidate;
  if (found) has_solution_ = true;
  if (options_.whole_curve) return;
  const double value = found ? cutoff_.objective_of(found->cost, found->survivors) : finding.bound;
  if (found ? value >= shown_objective_ : value <= shown_bound_) return;
  (found ? shown_objective_ : shown_bound_) = value;
  const double shown = set_progress(value, found.has_value());
  if (!control_.on_log) return;
  const std::string_view what =
      cutoff_.by_budget ? (found ? "removed" : "removed at most") : (found ? "cost" : "lower bound");
  control_.log(fmt::format("{} {:.15g} by {}", what, shown, found ? found->method : finding.technique));
}

double Incumbent::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

void Incumbent::watch_limits() {
  if (control_.stop.stop_requested()) give_up(Limit::Interrupt);
  const double now = seconds();
  if (options_.time_limit && now >= *options_.time_limit + (has_solution_ ? 0 : options_.overtime)) {
    give_up(Limit::Time);
  }
  if (control_.on_progress) report(now);
}

void Incumbent::report(double seconds) {
  const std::scoped_lock lock(mutex_);
  if (seconds < next_report_) return;
  next_report_ = seconds + kSecondsBetweenReports;
  progress_.stage = options_.whole_curve ? "narrowing the curve" : "searching";
  if (options_.time_limit > 0) progress_.fraction = std::min(1.0, seconds / *options_.time_limit);
  control_.report(progress_);
}

void Incumbent::commit() {
  for (Finding& finding : findings_) {
    if (finding.stamp > closing_stamp_) break;
    if (finding.candidate && cutoff_.is_met_by(finding.candidate->cost, finding.candidate->survivors)) {
      cutoff_.tighten(*finding.candidate);
      best_ = std::move(finding.candidate);
    }
    bound_ = std::max(bound_, finding.bound);
    if (!finding.lines.empty()) envelope_.add(finding.lines);
    if (!finding.is_step) continue;
    if (cutoff_.by_budget) {
      envelope_.add(cutoff_.budget, finding.bound);
    } else if (cutoff_.is_exact()) {
      envelope_.add(static_cast<Cost>(finding.bound) - 1, std::floor(cutoff_.max_survivors) + 1);
    }
  }
  findings_.clear();
}

}  // namespace delprop::cover
