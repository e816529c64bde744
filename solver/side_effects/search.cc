#include "solver/side_effects/search.h"

#include <cmath>
#include <new>

#include "base/parallel.h"
#include "solver/side_effects/branching.h"
#include "solver/side_effects/first_order.h"
#include "solver/side_effects/local_search.h"

namespace delprop::side_effects {
namespace {

constexpr Work kFirstRound = 5'000'000;

/// About what the simplex method needs for the root of the tree.
double root_work(const Formulation& formulation) {
  return 0.5 * formulation.program.rows.size() * static_cast<double>(formulation.program.rows.cells());
}

class Prover {
 public:
  explicit Prover(const SearchOptions& options) : options_(options) {}

  void run(Stage& stage, Work work, Worker& worker) {
    if (!formulation_) {
      Formulation whole = formulate(stage, worker);
      const std::size_t variables = whole.program.objective.size();
      formulation_ = options_.method == Method::Ilp
                         ? std::move(whole)
                         : with_fixings(whole, std::vector<Fixing>(variables), worker);
      if (!formulation_) return stage.exhaust();
      relaxation_.emplace(*formulation_);
    }
    if (options_.method == Method::Ilp) {
      return stage.prove_within_cutoff(branch(*formulation_, stage, ~Work{0}, worker));
    }
    if (options_.uses(Technique::Relaxation)) relax(stage, worker.clock() + work / 2, worker);
    if (stage.is_closed() || !options_.uses(Technique::Cbc)) return;
    const std::optional<Formulation> reduced = with_fixings(*formulation_, by_reduced_cost(stage), worker);
    if (!reduced) return stage.exhaust();
    if (root_work(*reduced) < static_cast<double>(work)) {
      stage.prove_within_cutoff(branch(*reduced, stage, worker.clock() + 2 * work, worker));
    }
    if (!stage.is_closed() && stage.best()) search_neighbourhood(stage, work, worker);
  }

 private:
  /// The relaxation's value of every set.
  std::vector<double> values_of_sets(const Stage& stage) const {
    std::vector<double> values(stage.model().sets().size());
    for (const SetId set : formulation_->deleted) values[set] = 1;
    for (std::size_t at = 0; at < formulation_->sets.size(); ++at) {
      values[formulation_->sets[at]] = relaxation_->values()[at];
    }
    return values;
  }

  void relax(Stage& stage, Work until, Worker& worker) {
    for (bool moves = true; moves && worker.clock() < until && !stage.is_closed();) {
      moves = relaxation_->run_epoch(worker);
      stage.prove_within_cutoff(relaxation_->best().bound);
    }
    if (stage.is_closed() || !options_.uses(Technique::Rounding)) return;
    LocalSearch(stage, options_.seed, worker).round(values_of_sets(stage));
  }

  /// Reduced-cost fixing: a variable is fixed if its other value alone would pass the cutoff.
  std::vector<Fixing> by_reduced_cost(const Stage& stage) const {
    const LagrangianBound& dual = relaxation_->best();
    std::vector<Fixing> fixings;
    for (const double cost : dual.reduced_costs) {
      const bool is_fixed = dual.bound + std::abs(cost) > stage.cutoff();
      fixings.push_back(is_fixed ? (cost > 0 ? Fixing::Zero : Fixing::One) : Fixing::Free);
    }
    return fixings;
  }

  /// RINS: fixes the sets on which the relaxation and the best solution agree, and solves the rest.
  void search_neighbourhood(Stage& stage, Work work, Worker& worker) {
    std::vector<Fixing> fixings = by_reduced_cost(stage);
    for (std::size_t at = 0; at < formulation_->sets.size(); ++at) {
      const bool is_deleted = std::ranges::binary_search(stage.best()->sets, formulation_->sets[at]);
      const bool agree = std::abs(relaxation_->values()[at] - (is_deleted ? 1 : 0)) < 0.05;
      if (agree && fixings[at] == Fixing::Free) fixings[at] = is_deleted ? Fixing::One : Fixing::Zero;
    }
    const std::optional<Formulation> near = with_fixings(*formulation_, std::move(fixings), worker);
    if (near && root_work(*near) < static_cast<double>(work))
      branch(*near, stage, worker.clock() + work / 2, worker);
  }

  const SearchOptions& options_;
  std::optional<Formulation> formulation_;
  std::optional<FirstOrderMethod> relaxation_;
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
