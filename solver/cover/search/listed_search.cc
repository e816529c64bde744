#include "solver/cover/search/listed_search.h"

#include <array>

#include "solver/cover/core/greedy.h"
#include "solver/cover/junction_tree/tree_evaluator.h"
#include "solver/cover/listed/annealing.h"
#include "solver/cover/listed/integer_program.h"

namespace delprop::cover {
namespace {

constexpr std::string_view kLocalSearch = "local-search";
constexpr std::string_view kRounding = "lp-rounding";
constexpr std::string_view kBranchAndCut = "branch-and-cut";

/// Starting Cbc again in each round would cost small programs more than solving them.
constexpr Work kLeastBranchingWork = 30'000'000;
/// A run that a limit cuts short is lost, so none is longer than this.
constexpr Work kLongestAnnealing = 800'000'000;

Selection above(const std::vector<double>& lp_values, double threshold) {
  Selection selection;
  for (SetId set = 0; set < lp_values.size(); ++set) {
    if (lp_values[set] > threshold) selection.push_back(set);
  }
  return selection;
}

/// Fixes the free sets on which the relaxation and the best solution agree.
void fix_by_rins(std::vector<Fixing>& fixings, const std::vector<double>& lp_values, const Selection& best) {
  std::vector<bool> chosen(fixings.size());
  for (const SetId set : best) chosen[set] = true;
  for (SetId set = 0; set < fixings.size(); ++set) {
    if (fixings[set] != Fixing::Free || (chosen[set] ? 1 - lp_values[set] : lp_values[set]) > 0.02) continue;
    fixings[set] = chosen[set] ? Fixing::Deleted : Fixing::Kept;
  }
}

}  // namespace

ListedSearch::ListedSearch(const Model& model, double multiplier)
    : model_(model), system_(*model.listed()), annealers_{{Random(1), multiplier}, {Random(2), multiplier}} {}

void ListedSearch::exchange(const Candidate& best) {
  best_ = model_.twins() != nullptr ? model_.twins()->classes_of(best.sets) : best.sets;
  if (!relaxation_) return;
  lp_values_ = relaxation_->lp_values();
  for (Annealer& annealer : annealers_) {
    if (annealer.runs < 4 && relaxation_->multiplier() > 0) annealer.multiplier = relaxation_->multiplier();
  }
}

void ListedSearch::deliver(ListedEvaluator& evaluator, std::string_view method) const {
  if (model_.twins() != nullptr) {
    TreeEvaluator members(*model_.tree(), evaluator.worker());
    members.assign(model_.twins()->members_of(evaluator.selection()));
    fit_and_offer(members, method);
    fit(evaluator);
  } else {
    fit_and_offer(evaluator, method);
  }
}

void ListedSearch::prove(Worker& worker, Work work) {
  const Work until = worker.clock() + work;
  if (!relaxation_) relaxation_.emplace(system_, best_);
  const bool was_solved = relaxation_->is_solved();
  relaxation_->advance(worker, until);
  ListedEvaluator evaluator(system_, worker);
  if (!was_solved) {
    evaluator.assign(above(relaxation_->lp_values(), 0.5));
    deliver(evaluator, kRounding);
  }
  if (relaxation_->is_solved()) {
    branch(evaluator, std::max(kLeastBranchingWork, until - std::min(until, worker.clock())));
  } else if (root_work(system_) * 4 < static_cast<double>(work)) {
    branch(evaluator, std::max(kLeastBranchingWork, work));
  }
  if (worker.clock() + work / 4 < until && !is_exhausted_) anneal_until(worker, until, annealers_[0]);
}

void ListedSearch::branch(ListedEvaluator& evaluator, Work work) {
  Worker& worker = evaluator.worker();
  ProgramRun run{.on_solution = [&](const Selection& selection) {
    evaluator.assign(selection);
    deliver(evaluator, kBranchAndCut);
  }};
  const auto solve = [&](const std::vector<Fixing>& fixings) {
    ReducedProblem reduced = reduce(system_, fixings, worker);
    reduced.system = without_dominated_sets(std::move(reduced.system), worker);
    const bool fits = program_bytes(reduced.system) < model_.memory() / 2;
    if (run.is_faithful) lacks_memory_ = !fits;
    return fits && root_work(reduced.system) <= static_cast<double>(run.work) &&
           solve_reduced(reduced, run, worker);
  };
  std::vector<Fixing> fixings = reduced_cost_fixing(relaxation_->dual(), system_.sets, worker.cutoff());
  run.work = work * 3 / 4;
  run.is_faithful = model_.twins() == nullptr;
  if (solve(fixings)) {
    is_exhausted_ = run.is_faithful;
    return;
  }
  fix_by_rins(fixings, relaxation_->lp_values(), best_);
  run.work = work / 4;
  run.is_faithful = false;
  solve(fixings);
}

void ListedSearch::anneal_until(Worker& worker, Work until, Annealer& annealer) const {
  ListedEvaluator evaluator(system_, worker);
  const Work length = std::min(kLongestAnnealing, (until - std::min(until, worker.clock())) / 3);
  const auto energy = [&] {
    return evaluator.estimate() + annealer.multiplier * static_cast<double>(evaluator.cost());
  };
  evaluator.assign(best_);
  if (!annealer.elite.empty()) cross_with(evaluator, annealer.elite, annealer.multiplier);
  deliver(evaluator, kLocalSearch);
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
    if (worker.cutoff().is_met_by(evaluator.cost(), evaluator.estimate())) deliver(evaluator, kLocalSearch);
    cross_with(evaluator, annealer.elite, annealer.multiplier);
    deliver(evaluator, kLocalSearch);
    if (energy() <= elite_survivors + annealer.multiplier * elite_cost)
      annealer.elite = evaluator.selection();
  } while (worker.clock() + length / 2 < until);
}

}  // namespace delprop::cover
