#include "solver/side_effects/search.h"

#include <cmath>
#include <new>
#include <numeric>

#include "base/parallel.h"
#include "solver/cover/listed/formulation.h"
#include "solver/mip/branch_and_bound.h"
#include "solver/mip/first_order.h"
#include "solver/side_effects/local_search.h"

namespace delprop::side_effects {
namespace {

constexpr Work kFirstRound = 5'000'000;

/// About what the simplex method needs for the root of the tree.
double root_work(const mip::Program& program) {
  return 0.5 * program.rows.size() * static_cast<double>(program.rows.cells());
}

mip::Program formulate(const Stage& stage, Worker& worker) {
  const Model& model = stage.model();
  Selection all(model.sets().size());
  std::iota(all.begin(), all.end(), 0);
  cover::Formulator formulator(model.sets(), std::move(all), worker);
  for (Criterion criterion = 0; criterion < model.criteria(); ++criterion) {
    const double cap = stage.cap(criterion);
    if (criterion != stage.objective() && cap == kUncapped) continue;
    const cover::LinearForm form =
        criterion == kCost ? formulator.cost()
        : criterion == kSurvivors
            ? formulator.survivors(model.system(criterion), cap <= model.system(criterion).untouchable)
            : formulator.loss(model.system(criterion), cap == 0);
    if (criterion == stage.objective()) formulator.minimise(form);
    if (cap != kUncapped) formulator.cap(form, cap);
  }
  return std::move(formulator).finish();
}

/// Offers the stage the program's solutions within its cutoff, until the worker's clock reaches `until`.
/// Returns a bound on those that it has not offered, which is infinite if there are none.
double branch(const mip::Program& program, Stage& stage, Work until, Worker& worker) {
  State state(stage.model(), worker);
  double bound = 0;
  const auto go_on = [&](Work work) {
    worker.spend(work);
    return worker.clock() < until;
  };
  const auto offer = [&](const Selection& sets) {
    state.assign(sets);
    return stage.offer(state, cover::name_of(Technique::Cbc)) ? std::optional(state.value(stage.objective()))
                                                              : std::nullopt;
  };
  const bool is_complete =
      mip::branch_and_bound(program, {.go_on = go_on,
                                      .cutoff = [&] { return stage.cutoff(); },
                                      .offer = offer,
                                      .prove = [&](double proven) { bound = std::max(bound, proven); },
                                      .is_objective_exact = stage.model().error(stage.objective()) == 0});
  return is_complete ? kUncapped : bound;
}

/// Raises a stage's bound, round after round: by the linear relaxation, and by branching once what
/// reduced-cost fixing leaves is small enough for the round.
class Prover {
 public:
  explicit Prover(const SearchOptions& options) : options_(options) {}

  void run(Stage& stage, Work work, Worker& worker) {
    const mip::Spend spend = [&](Work done) { worker.spend(done); };
    if (!program_) {
      mip::Program whole = formulate(stage, worker);
      const std::vector<mip::Fixing> none(whole.objective.size());
      program_ = options_.method == Method::Ilp ? std::move(whole) : mip::presolve(whole, none, spend);
      if (!program_) return stage.exhaust();
      relaxation_.emplace(*program_);
    }
    if (options_.method == Method::Ilp)
      return stage.prove_within_cutoff(branch(*program_, stage, ~Work{0}, worker));
    if (options_.uses(Technique::Relaxation)) relax(stage, worker.clock() + work / 2, worker, spend);
    if (stage.is_closed() || !options_.uses(Technique::Cbc)) return;
    const std::optional<mip::Program> reduced =
        mip::presolve(*program_, mip::reduced_cost_fixing(relaxation_->best(), stage.cutoff()), spend);
    if (!reduced) return stage.exhaust();
    if (root_work(*reduced) < static_cast<double>(work))
      stage.prove_within_cutoff(branch(*reduced, stage, worker.clock() + 2 * work, worker));
    if (stage.is_closed() || !stage.best()) return;
    const std::optional<mip::Program> near = mip::presolve(*program_, neighbourhood(stage), spend);
    if (near && root_work(*near) < static_cast<double>(work))
      branch(*near, stage, worker.clock() + work / 2, worker);
  }

 private:
  void relax(Stage& stage, Work until, Worker& worker, const mip::Spend& spend) {
    for (bool moves = true; moves && worker.clock() < until && !stage.is_closed();) {
      moves = relaxation_->run_epoch(spend);
      stage.prove_within_cutoff(relaxation_->best().bound);
    }
    if (stage.is_closed() || !options_.uses(Technique::Rounding)) return;
    std::vector<double> values(stage.model().sets().size());
    for (const SetId set : program_->chosen) values[set] = 1;
    for (std::size_t i = 0; i < program_->binaries(); ++i)
      values[program_->labels[i]] = relaxation_->values()[i];
    LocalSearch(stage, options_.seed, worker).round(values);
  }

  std::vector<mip::Fixing> neighbourhood(const Stage& stage) const {
    std::vector<mip::Fixing> fixings = mip::reduced_cost_fixing(relaxation_->best(), stage.cutoff());
    std::vector<bool> is_best;
    for (const SetId set : program_->labels)
      is_best.push_back(std::ranges::binary_search(stage.best()->sets, set));
    mip::fix_by_rins(fixings, relaxation_->values(), is_best, 0.05);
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

Limit search(Stage& stage, const SearchOptions& options, const Control& control, const StageWatcher& watch) {
  const Control quiet{.stop = control.stop};
  cover::Incumbent limits({.time_limit = options.time_limit}, quiet);
  cover::Incumbent other_limits({.time_limit = options.time_limit}, quiet);
  if (options.method != Method::Ilp && !stage.is_closed()) {
    const auto construct = [&](Worker& worker) { LocalSearch(stage, options.seed, worker).construct(); };
    stage.best() ? void(limits.run(construct)) : run_to_end(quiet, construct);
    watch(stage);
  }
  const bool improves = options.method != Method::Ilp && options.uses(Technique::LocalSearch);
  Prover prover(options);
  for (Work work = kFirstRound; !stage.is_closed() && limits.limit() == Limit::None; work *= 2) {
    Stage improved = stage;
    const auto prove = [&](Worker& worker) { prover.run(stage, work, worker); };
    const auto improve = [&](Worker& worker) {
      if (improves) LocalSearch(improved, options.seed + work, worker).improve(worker.clock() + 2 * work);
    };
    if (options.method != Method::Greedy)
      run_both(work, [&] { limits.run(prove); }, [&] { other_limits.run(improve); });
    stage.merge(improved);
    watch(stage);
    // With techniques switched off, there may be no way to close the gap.
    if (options.method == Method::Greedy || work > Work{1} << 50)
      return stage.is_closed() ? Limit::None : Limit::Time;
  }
  return stage.is_closed() ? Limit::None : limits.limit();
}

}  // namespace delprop::side_effects
