#include "solver/side_effects/search.h"

#include <new>

#include "base/parallel.h"
#include "solver/cover/listed/formulation.h"
#include "solver/mip/branch_and_bound.h"
#include "solver/mip/first_order.h"
#include "solver/side_effects/local_search.h"

namespace delprop::side_effects {
namespace {

constexpr Work kFirstRound = 5'000'000;
constexpr Work kLongestRound = Work{1} << 50;
/// RINS fixes a set whose LP value is this close to its value in the best solution.
constexpr double kRinsTolerance = 0.05;

/// Estimates the work of solving the root relaxation by the simplex method.
double root_work(const mip::Program& program) {
  return 0.5 * program.rows.size() * static_cast<double>(program.rows.cells());
}

mip::Program formulate(const Subproblem& subproblem, Worker& worker) {
  const ListedQuestion& question = subproblem.question();
  cover::Formulator formulator(question.sets(), cover::all_sets(question.sets().size()), worker);
  for (Criterion criterion = 0; criterion < question.criteria(); ++criterion) {
    const double cap = subproblem.cap(criterion);
    if (criterion != subproblem.objective() && cap == kUncapped) continue;
    const cover::LinearForm form =
        criterion == kCost ? formulator.cost()
        : criterion == kSurvivors
            ? formulator.survivors(question.system(criterion), cap <= question.system(criterion).untouchable)
            : formulator.loss(question.system(criterion), cap == 0);
    if (criterion == subproblem.objective()) formulator.minimise(form);
    if (cap != kUncapped) formulator.cap(form, cap);
  }
  return std::move(formulator).finish();
}

/// Offers the subproblem the program's solutions within its cutoff, until the worker's clock reaches `until`.
/// Returns a bound on those that it has not offered, which is infinite if there are none.
double branch(const mip::Program& program, Subproblem& subproblem, Work until, Worker& worker) {
  Assignment state(subproblem.question(), worker);
  double bound = 0;
  const auto go_on = [&](Work work) {
    worker.spend(work);
    return worker.clock() < until;
  };
  const auto offer = [&](const Selection& sets) {
    state.assign(sets);
    return subproblem.offer(state, cover::name_of(Technique::Cbc))
               ? std::optional(state.value(subproblem.objective()))
               : std::nullopt;
  };
  const bool is_complete = mip::branch_and_bound(
      program, {.go_on = go_on,
                .cutoff = [&] { return subproblem.cutoff(); },
                .offer = offer,
                .prove = [&](double proven) { bound = std::max(bound, proven); },
                .is_objective_exact = subproblem.question().error(subproblem.objective()) == 0});
  return is_complete ? kUncapped : bound;
}

/// Raises a subproblem's bound, round after round: by the linear relaxation, and by branching once what
/// reduced-cost fixing leaves is small enough for the round.
class BoundProver {
 public:
  explicit BoundProver(const SearchOptions& options) : options_(options) {}

  void run(Subproblem& subproblem, Work work, Worker& worker) {
    const mip::Spend spend = [&](Work done) { worker.spend(done); };
    if (!program_) {
      mip::Program whole = formulate(subproblem, worker);
      const std::vector<mip::Fixing> none(whole.objective.size());
      program_ = options_.method == Method::Ilp ? std::move(whole) : mip::presolve(whole, none, spend);
      if (!program_) return subproblem.exhaust();
      relaxation_.emplace(*program_);
    }
    if (options_.method == Method::Ilp)
      return subproblem.prove_within_cutoff(branch(*program_, subproblem, ~Work{0}, worker));
    if (options_.uses(Technique::Relaxation)) relax(subproblem, worker.clock() + work / 2, worker, spend);
    if (subproblem.is_closed() || !options_.uses(Technique::Cbc)) return;
    const std::optional<mip::Program> reduced =
        mip::presolve(*program_, mip::reduced_cost_fixing(relaxation_->best(), subproblem.cutoff()), spend);
    if (!reduced) return subproblem.exhaust();
    if (root_work(*reduced) < static_cast<double>(work))
      subproblem.prove_within_cutoff(branch(*reduced, subproblem, worker.clock() + 2 * work, worker));
    if (subproblem.is_closed() || !subproblem.best()) return;
    const std::optional<mip::Program> near = mip::presolve(*program_, neighbourhood(subproblem), spend);
    if (near && root_work(*near) < static_cast<double>(work))
      branch(*near, subproblem, worker.clock() + work / 2, worker);
  }

 private:
  void relax(Subproblem& subproblem, Work until, Worker& worker, const mip::Spend& spend) {
    for (bool moves = true; moves && worker.clock() < until && !subproblem.is_closed();) {
      moves = relaxation_->run_epoch(spend);
      subproblem.prove_within_cutoff(relaxation_->best().bound);
    }
    if (subproblem.is_closed() || !options_.uses(Technique::Rounding)) return;
    std::vector<double> values(subproblem.question().sets().size());
    for (const SetId set : program_->chosen) values[set] = 1;
    for (std::size_t i = 0; i < program_->binaries(); ++i)
      values[program_->labels[i]] = relaxation_->values()[i];
    LocalSearch(subproblem, options_.seed, worker).round(values);
  }

  std::vector<mip::Fixing> neighbourhood(const Subproblem& subproblem) const {
    std::vector<mip::Fixing> fixings = mip::reduced_cost_fixing(relaxation_->best(), subproblem.cutoff());
    std::vector<bool> is_best;
    for (const SetId set : program_->labels)
      is_best.push_back(std::ranges::binary_search(subproblem.best()->sets, set));
    mip::fix_by_rins(fixings, relaxation_->values(), is_best, kRinsTolerance);
    return fixings;
  }

  const SearchOptions& options_;
  std::optional<mip::Program> program_;
  std::optional<mip::FirstOrderMethod> relaxation_;
};

}  // namespace

void run_to_end(const Control& control, const std::function<void(Worker&)>& job) {
  cover::Incumbent limits({}, control);
  limits.run(job);
  if (limits.limit() == Limit::Interrupt) throw Stopped();
  if (limits.limit() == Limit::Memory) throw std::bad_alloc();
}

Limit search(Subproblem& subproblem, const SearchOptions& options, const Control& control,
             const SubproblemWatcher& watch) {
  const Control quiet{.stop = control.stop};
  cover::Incumbent limits({.time_limit = options.time_limit}, quiet);
  cover::Incumbent other_limits({.time_limit = options.time_limit}, quiet);
  if (options.method != Method::Ilp && !subproblem.is_closed()) {
    const auto construct = [&](Worker& worker) { LocalSearch(subproblem, options.seed, worker).construct(); };
    // Without a solution, greedy runs even past the time limit.
    if (subproblem.best()) {
      limits.run(construct);
    } else {
      run_to_end(quiet, construct);
    }
    watch(subproblem);
  }
  const bool improves = options.method != Method::Ilp && options.uses(Technique::LocalSearch);
  BoundProver prover(options);
  for (Work work = kFirstRound; !subproblem.is_closed() && limits.limit() == Limit::None; work *= 2) {
    Subproblem improved = subproblem;
    const auto prove = [&](Worker& worker) { prover.run(subproblem, work, worker); };
    const auto improve = [&](Worker& worker) {
      if (improves) LocalSearch(improved, options.seed + work, worker).improve(worker.clock() + 2 * work);
    };
    if (options.method != Method::Greedy)
      run_both(work, [&] { limits.run(prove); }, [&] { other_limits.run(improve); });
    subproblem.merge(improved);
    watch(subproblem);
    // With techniques switched off, there may be no way to close the gap.
    if (options.method == Method::Greedy || work > kLongestRound)
      return subproblem.is_closed() ? Limit::None : Limit::Time;
  }
  return subproblem.is_closed() ? Limit::None : limits.limit();
}

}  // namespace delprop::side_effects
