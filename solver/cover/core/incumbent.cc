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

Work stamp_of(Work clock, int lane) {
  return 2 * clock + lane;
}

}  // namespace

Lane::Lane(Ledger& ledger, int index)
    : ledger_(ledger), index_(index), aim_(ledger.aim_), bound_(ledger.bound_) {}

const Control& Lane::control() const {
  return ledger_.control_;
}

void Lane::check() {
  next_check_ = clock_ + kWorkBetweenChecks;
  ledger_.watch_limits();
  if (ledger_.limit_ != Limit::None || stamp_of(clock_, index_) > ledger_.closing_stamp_) throw Halted();
}

bool Lane::offer(Candidate candidate) {
  if (!aim_.is_met_by(candidate.cost, candidate.survivors)) return false;
  const double sure = aim_.spare * (1 - 4 * aim_.doubt);
  if (ledger_.confirm_ && candidate.survivors > sure && !ledger_.confirm_(candidate.sets)) return false;
  aim_.tighten(candidate);
  ledger_.note(*this, {.candidate = std::move(candidate)});
  next_check_ = 0;
  spend(1);
  return true;
}

Line Lane::prove(const Weighing& weighing, const Sets& sets) {
  const bool whole_curve = ledger_.options_.whole_curve;
  spend(Work{sets.size()} * (whole_curve ? 100 : 20));
  const Line line = best_line(weighing, sets, aim_);
  const double bound = line.bound_for(aim_);
  if (bound > bound_ || whole_curve) {
    bound_ = std::max(bound_, bound);
    ledger_.note(*this, {.lines = {line}, .bound = bound});
    if (whole_curve) ledger_.note(*this, {.lines = all_lines(weighing, sets)});
    next_check_ = 0;
    spend(1);
  }
  return line;
}

void Lane::prove(double bound) {
  if (bound <= bound_) return;
  bound_ = bound;
  ledger_.note(*this, {.bound = bound, .is_step = true});
  next_check_ = 0;
  spend(1);
}

Ledger::Ledger(const Options& options, const Control& control) : options_(options), control_(control) {}

void Ledger::aim_at(const Aim& aim, std::optional<Candidate> start,
                    std::function<bool(const Selection&)> confirm) {
  aim_ = aim;
  best_ = std::move(start);
  confirm_ = std::move(confirm);
  if (best_) aim_.tighten(*best_);
  bound_ = floor_.bound_for(aim_);
}

bool Ledger::run(const Job& first, const Job& second, Work work) {
  if (is_closed() || limit_ != Limit::None) return false;
  closing_stamp_ = kNever;
  if (second) {
    run_both(work / 8, [&] { run_lane(first, 0); }, [&] { run_lane(second, 1); });
  } else {
    run_lane(first, 0);
  }
  commit();
  return !is_closed() && limit_ == Limit::None;
}

void Ledger::give_up(Limit limit) {
  Limit none = Limit::None;
  limit_.compare_exchange_strong(none, limit);
}

void Ledger::run_lane(const Job& job, int index) {
  Lane lane(*this, index);
  try {
    lane.check();
    job(lane);
  } catch (const Halted&) {
    return;
  } catch (const Stopped&) {
    give_up(Limit::Interrupt);
  } catch (const std::bad_alloc&) {
    give_up(Limit::Memory);
  }
}

void Ledger::note(const Lane& lane, Finding finding) {
  finding.stamp = stamp_of(lane.clock_, lane.index_);
  const std::scoped_lock lock(mutex_);
  const auto place = std::ranges::upper_bound(findings_, finding.stamp, {}, &Finding::stamp);
  findings_.insert(place, std::move(finding));
  Aim aim = aim_;
  double bound = bound_;
  for (const Finding& next : findings_) {
    if (next.candidate) aim.tighten(*next.candidate);
    bound = std::max(bound, next.bound);
    if (bound > aim.limit()) {
      closing_stamp_ = next.stamp;
      break;
    }
  }
  if (aim.by_budget || options_.whole_curve) return;
  if (aim.budget < kExactLimit) progress_.cost = static_cast<double>(aim.budget + 1) * cost_unit_;
  progress_.lower_bound = bound * cost_unit_;
}

void Ledger::watch_limits() {
  if (control_.stop.stop_requested()) give_up(Limit::Interrupt);
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  if (options_.time_limit && seconds >= *options_.time_limit) give_up(Limit::Time);
  if (control_.on_progress) report(seconds);
}

void Ledger::report(double seconds) {
  const std::scoped_lock lock(mutex_);
  if (seconds < next_report_) return;
  next_report_ = seconds + kSecondsBetweenReports;
  progress_.stage = options_.whole_curve ? "narrowing the curve" : "searching";
  if (options_.time_limit > 0) progress_.fraction = std::min(1.0, seconds / *options_.time_limit);
  control_.report(progress_);
}

void Ledger::commit() {
  for (Finding& finding : findings_) {
    if (finding.stamp > closing_stamp_) break;
    if (finding.candidate && aim_.is_met_by(finding.candidate->cost, finding.candidate->survivors)) {
      aim_.tighten(*finding.candidate);
      best_ = std::move(finding.candidate);
    }
    bound_ = std::max(bound_, finding.bound);
    if (!finding.lines.empty()) floor_.add(finding.lines);
    if (!finding.is_step) continue;
    if (aim_.by_budget) {
      floor_.add(aim_.budget, finding.bound);
    } else {
      floor_.add(static_cast<Cost>(finding.bound) - 1, std::floor(aim_.spare) + 1);
    }
  }
  findings_.clear();
}

}  // namespace delprop::cover
