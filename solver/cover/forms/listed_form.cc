#include "solver/cover/forms/listed_form.h"

#include <array>
#include <cassert>

#include "solver/cover/core/greedy.h"
#include "solver/cover/listed/annealing.h"
#include "solver/cover/listed/branch_and_bound.h"
#include "solver/cover/listed/integer_program.h"
#include "solver/cover/listed/relaxation.h"
#include "solver/cover/listed/triangle_cuts.h"

namespace delprop::cover {
namespace {

/// Cbc gets at least this much work, since restarting it in each round would cost small programs more than
/// solving them.
constexpr Work kLeastCbcWork = 30'000'000;
/// Where branching on tuples is used, Cbc gets a part only of rounds with at least this much work.
constexpr Work kLeastSharedWork = 400'000'000;
/// The most work for one run of annealing. A run that a limit cuts short is lost.
constexpr Work kLongestAnnealing = 800'000'000;
/// Branching on tuples is used where the solution has at most this many deletions, or there are this few
/// sets.
constexpr std::size_t kFewDeletions = 24;
constexpr std::size_t kFewSets = 64;
/// RINS fixes a set whose LP value is this close to its value in the best solution.
constexpr double kRinsTolerance = 0.02;

Selection above(const std::vector<double>& lp_values, double threshold) {
  Selection selection;
  for (SetId set = 0; set < lp_values.size(); ++set) {
    if (lp_values[set] > threshold) selection.push_back(set);
  }
  return selection;
}

class ListedSearch final : public FormSearch {
 public:
  ListedSearch(const Listing& listing, double multiplier, std::size_t workers, const Worker& worker)
      : listing_(listing), system_(listing.system) {
    assert(listing.twins == nullptr || listing.tree);
    for (std::size_t index = 0; index < workers; ++index)
      annealers_.push_back({Random(worker.seed(index + 1)), multiplier});
  }

  void exchange(const Candidate& best) override {
    best_ = listing_.twins != nullptr ? listing_.twins->classes_of(best.sets) : best.sets;
    if (!relaxation_) return;
    lp_values_ = relaxation_->lp_values();
    for (Annealer& annealer : annealers_) {
      if (annealer.runs < 4 && relaxation_->multiplier() > 0) annealer.multiplier = relaxation_->multiplier();
    }
  }

  void prove(Worker& worker, Work until) override {
    const Work work = until - worker.clock();
    const bool is_exact = worker.cutoff().is_exact();
    const bool branches = listing_.twins == nullptr && worker.uses(Technique::Branching) &&
                          (best_.size() <= kFewDeletions || system_.sets.size() <= kFewSets || !is_exact);
    ListedEvaluator evaluator(system_, worker);
    if (worker.uses(Technique::Relaxation)) relax(evaluator, branches ? until - work * 7 / 8 : until);
    const bool uses_cbc = is_exact && worker.uses(Technique::Cbc) && (!branches || work >= kLeastSharedWork);
    const bool is_solved = !relaxation_ || relaxation_->is_solved();
    can_close_ = branches || (worker.uses(Technique::Cbc) && listing_.twins == nullptr && !lacks_memory_);
    if (branches) {
      if (!branching_) branching_.emplace(system_);
      const auto offer = [&](const Selection& selection) {
        deliver(evaluator, selection, Technique::Branching);
      };
      is_exhausted_ = branching_->advance(worker, uses_cbc ? until - work / 4 : until, offer);
      if (uses_cbc && !is_exhausted_ && is_solved) branch_and_cut(evaluator, work / 4);
    } else if (uses_cbc && is_solved) {
      branch_and_cut(evaluator, std::max(kLeastCbcWork, until - std::min(until, worker.clock())));
    } else if (uses_cbc && root_work(system_) * 4 < static_cast<double>(work)) {
      branch_and_cut(evaluator, std::max(kLeastCbcWork, work));
    }
  }

  void improve(Worker& worker, Work until) override {
    if (!worker.uses(Technique::LocalSearch)) return;
    Annealer& annealer = annealers_[worker.index()];
    ListedEvaluator evaluator(system_, worker);
    const Work length = std::min(kLongestAnnealing, (until - std::min(until, worker.clock())) / 3);
    const auto energy = [&] {
      return evaluator.estimate() + annealer.multiplier * static_cast<double>(evaluator.cost());
    };
    evaluator.assign(best_);
    if (!annealer.elite.empty()) cross_with(evaluator, annealer.elite, annealer.multiplier);
    deliver(evaluator, Technique::LocalSearch);
    annealer.elite = evaluator.selection();
    do {
      constexpr std::array kTemperatures{0.1, 0.3, 0.05, 0.6};
      const int run = annealer.runs++;
      evaluator.assign(annealer.elite);
      const double elite_survivors = evaluator.estimate();
      const auto elite_cost = static_cast<double>(evaluator.cost());
      if (run % 3 == 2 && !lp_values_.empty())
        evaluator.assign(above(lp_values_, annealer.random.between(0.3, 0.7)));
      const double temperature = kTemperatures[run % kTemperatures.size()];
      annealer.multiplier = anneal(evaluator, {annealer.multiplier, temperature, length}, annealer.random);
      if (worker.cutoff().is_met_by(evaluator.cost(), evaluator.estimate()))
        deliver(evaluator, Technique::LocalSearch);
      cross_with(evaluator, annealer.elite, annealer.multiplier);
      deliver(evaluator, Technique::LocalSearch);
      if (energy() <= elite_survivors + annealer.multiplier * elite_cost)
        annealer.elite = evaluator.selection();
    } while (worker.clock() + length / 2 < until);
  }

  bool is_exhausted() const override { return is_exhausted_; }
  bool can_close() const override { return can_close_; }
  bool lacks_memory() const override { return lacks_memory_; }

 private:
  struct Annealer {
    Random random;
    double multiplier = 0;
    int runs = 0;
    Selection elite{};  // The selection from which this annealer's runs start.
  };

  /// Fits the evaluator's selection to the cutoff and offers it, with classes of twins expanded to their
  /// members.
  void deliver(ListedEvaluator& evaluator, Technique technique) const {
    if (listing_.twins == nullptr) {
      fit_and_offer(evaluator, name_of(technique));
      return;
    }
    const std::unique_ptr<Evaluator> members = listing_.tree->evaluator(evaluator.worker());
    members->assign(listing_.twins->members_of(evaluator.selection()));
    fit_and_offer(*members, name_of(technique));
    fit(evaluator);
  }

  void deliver(ListedEvaluator& evaluator, const Selection& selection, Technique technique) const {
    evaluator.assign(selection);
    // Where counts are not exact, fitting can make a solution worse, so it is first offered as it is.
    if (!evaluator.worker().cutoff().is_exact()) evaluator.offer(name_of(technique));
    deliver(evaluator, technique);
  }

  void relax(ListedEvaluator& evaluator, Work until) {
    Worker& worker = evaluator.worker();
    if (!relaxation_) {
      if (worker.uses(Technique::Cuts)) with_cuts_ = with_triangle_cuts(system_, worker);
      relaxation_.emplace(with_cuts_ ? *with_cuts_ : system_, best_);
    }
    if (relaxation_->is_solved()) return;
    relaxation_->advance(worker, until);
    if (worker.uses(Technique::Rounding))
      deliver(evaluator, above(relaxation_->lp_values(), 0.5), Technique::Rounding);
  }

  /// Solves the integer program that reduced-cost fixing leaves. If that does not finish, it searches the
  /// RINS neighbourhood of the best solution.
  void branch_and_cut(ListedEvaluator& evaluator, Work work) {
    Worker& worker = evaluator.worker();
    ProgramRun run{
        .on_solution = [&](const Selection& selection) { deliver(evaluator, selection, Technique::Cbc); }};
    const auto solve = [&](const std::vector<Fixing>& fixings) {
      ReducedProblem reduced = reduce(system_, fixings, worker);
      reduced.system = without_dominated_sets(std::move(reduced.system), worker);
      const bool fits = program_bytes(reduced.system) < listing_.memory;
      if (run.proves_bounds) lacks_memory_ = !fits;
      return fits && root_work(reduced.system) <= static_cast<double>(run.work) &&
             solve_reduced(reduced, run, worker);
    };
    std::vector<Fixing> fixings(system_.sets.size(), Fixing::Free);
    if (relaxation_) fixings = reduced_cost_fixing(relaxation_->dual(), system_.sets, worker.cutoff());
    run.work = work * 3 / 4;
    run.proves_bounds = listing_.twins == nullptr;
    if (solve(fixings)) {
      is_exhausted_ = run.proves_bounds;
    } else if (relaxation_) {
      std::vector<bool> is_best(fixings.size());
      for (const SetId set : best_) is_best[set] = true;
      mip::fix_by_rins(fixings, relaxation_->lp_values(), is_best, kRinsTolerance);
      run.work = work / 4;
      run.proves_bounds = false;
      solve(fixings);
    }
  }

  const Listing& listing_;
  const SetSystem& system_;
  std::optional<SetSystem> with_cuts_;
  std::optional<Relaxation> relaxation_;
  std::optional<BranchAndBound> branching_;
  std::vector<Annealer> annealers_;
  Selection best_;                 // The best solution as of the last exchange.
  std::vector<double> lp_values_;  // The relaxation's values as of the last exchange.
  bool is_exhausted_ = false;
  bool can_close_ = true;
  bool lacks_memory_ = false;
};

}  // namespace

Work ListedForm::pass_work() const {
  return listing_.tree ? listing_.tree->pass_work() : sets().size() + listing_.system.members.cells();
}

std::unique_ptr<Evaluator> ListedForm::evaluator(Worker& worker) const {
  return listing_.tree ? listing_.tree->evaluator(worker)
                       : std::make_unique<ListedEvaluator>(listing_.system, worker);
}

double ListedForm::gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                            Worker& worker) const {
  return listing_.tree ? listing_.tree->gradient(keep, gains, draw, worker)
                       : expected_survivors(listing_.system, keep, gains, worker);
}

void ListedForm::open(Method method, bool is_fresh, Worker& worker) const {
  if (method != Method::Ilp) {
    IncrementalForm::open(method, is_fresh, worker);
  } else if (worker.index() == 0) {
    ListedEvaluator current(listing_.system, worker);
    prove_by_gains(current);
    const auto offer = [&](const Selection& selection) {
      current.assign(selection);
      if (!worker.cutoff().is_exact()) current.offer("ilp");
      fit_and_offer(current, "ilp");
    };
    if (worker.cutoff().is_exact()) {
      solve_reduced({listing_.system}, {.proves_bounds = true, .on_solution = offer}, worker);
    } else {
      BranchAndBound(listing_.system).advance(worker, kEndless, offer);
    }
  }
}

bool ListedForm::try_primal_dual(Work work, Worker& worker) const {
  return listing_.tree ? listing_.tree->try_primal_dual(work, worker)
                       : IncrementalForm::try_primal_dual(work, worker);
}

std::unique_ptr<FormSearch> ListedForm::search(std::size_t workers, Worker& worker) const {
  return std::make_unique<ListedSearch>(listing_, prove_by_gains(*evaluator(worker)), workers, worker);
}

}  // namespace delprop::cover
