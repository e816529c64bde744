#include "solver/cover/core/incumbent.h"

#include <cmath>
#include <exception>
#include <new>

#include "base/parallel.h"

namespace delprop::cover {
namespace {

struct Halted : std::exception {};

constexpr Work kNever = std::numeric_limits<Work>::max();
constexpr Work kWorkBetweenChecks = 100'000;
constexpr double kSecondsBetweenReports = 0.1;

Work stamp_of(Work clock, int worker) {
  return 2 * clock + worker;
}

}  // namespace

Worker::Worker(Incumbent& incumbent, int index)
    : incumbent_(incumbent), index_(index), cutoff_(incumbent.cutoff_), bound_(incumbent.bound_) {}

const Control& Worker::control() const {
  return incumbent_.control_;
}

void Worker::check() {
  next_check_ = clock_ + kWorkBetweenChecks;
  incumbent_.watch_limits();
  if (incumbent_.limit_ != Limit::None || stamp_of(clock_, index_) > incumbent_.closing_stamp_)
    throw Halted();
}

bool Worker::offer(Candidate candidate) {
  if (!cutoff_.is_met_by(candidate.cost, candidate.survivors)) return false;
  const double sure = cutoff_.spare * (1 - 4 * cutoff_.relative_error);
  if (incumbent_.confirm_ && candidate.survivors > sure && !incumbent_.confirm_(candidate.sets)) return false;
  cutoff_.tighten(candidate);
  incumbent_.note(*this, {.candidate = std::move(candidate)});
  next_check_ = 0;
  spend(1);
  return true;
}

Line Worker::prove(const DualSolution& dual, const Sets& sets) {
  const bool whole_curve = incumbent_.options_.whole_curve;
  spend(Work{sets.size()} * (whole_curve ? 100 : 20));
  const Line line = best_line(dual, sets, cutoff_);
  const double bound = line.bound_for(cutoff_);
  if (bound > bound_ || whole_curve) {
    bound_ = std::max(bound_, bound);
    incumbent_.note(*this, {.lines = {line}, .bound = bound});
    if (whole_curve) incumbent_.note(*this, {.lines = all_lines(dual, sets)});
    next_check_ = 0;
    spend(1);
  }
  return line;
}

void Worker::prove(double bound) {
  if (bound <= bound_) return;
  bound_ = bound;
  incumbent_.note(*this, {.bound = bound, .is_step = true});
  next_check_ = 0;
  spend(1);
}

Incumbent::Incumbent(const Options& options, const Control& control) : options_(options), control_(control) {}

void Incumbent::set_cutoff(const Cutoff& cutoff, std::optional<Candidate> start,
                           std::function<bool(const Selection&)> confirm) {
  cutoff_ = cutoff;
  best_ = std::move(start);
  confirm_ = std::move(confirm);
  if (best_) cutoff_.tighten(*best_);
  bound_ = envelope_.bound_for(cutoff_);
}

bool Incumbent::run(const Job& first, const Job& second, Work work) {
  if (is_closed() || limit_ != Limit::None) return false;
  closing_stamp_ = kNever;
  if (second) {
    run_both(work / 8, [&] { run_worker(first, 0); }, [&] { run_worker(second, 1); });
  } else {
    run_worker(first, 0);
  }
  commit();
  return !is_closed() && limit_ == Limit::None;
}

void Incumbent::give_up(Limit limit) {
  Limit none = Limit::None;
  limit_.compare_exchange_strong(none, limit);
}

void Incumbent::run_worker(const Job& job, int index) {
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
  if (cutoff.by_budget || options_.whole_curve) return;
  if (cutoff.budget < kExactLimit) progress_.cost = static_cast<double>(cutoff.budget + 1) * cost_unit_;
  progress_.lower_bound = bound * cost_unit_;
}

void Incumbent::watch_limits() {
  if (control_.stop.stop_requested()) give_up(Limit::Interrupt);
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  if (options_.time_limit && seconds >= *options_.time_limit) give_up(Limit::Time);
  if (control_.on_progress) report(seconds);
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
    } else {
      envelope_.add(static_cast<Cost>(finding.bound) - 1, std::floor(cutoff_.spare) + 1);
    }
  }
  findings_.clear();
}

}  // namespace delprop::cover
