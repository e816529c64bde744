#include "solver/cover/search/listed_search.h"

#include <array>

#include "solver/cover/core/greedy.h"
#include "solver/cover/listed/annealing.h"
#include "solver/cover/listed/integer_program.h"
#include "solver/cover/junction_tree/tree_evaluator.h"

namespace delprop::cover {
namespace {

constexpr std::string_view kLocalSearch = "local-search";
constexpr std::string_view kRounding = "lp-rounding";
constexpr std::string_view kBranchAndCut = "branch-and-cut";

/// Starting Cbc again in each round would cost small programs more than solving them.
constexpr Work kLeastBranchingWork = 30'000'000;
/// A run that a limit cuts short is lost, so none is longer than this.
constexpr Work kLongestAnnealing = 800'000'000;

Selection above(const std::vector<double>& degrees, double threshold) {
  Selection selection;
  for (SetId set = 0; set < degrees.size(); ++set) {
    if (degrees[set] > threshold) selection.push_back(set);
  }
  return selection;
}

/// Settles the open sets on which the relaxation and the best solution agree.
void settle_agreed(std::vector<Fate>& fates, const std::vector<double>& degrees, const Selection& best) {
  std::vector<bool> chosen(fates.size());
  for (const SetId set : best) chosen[set] = true;
  for (SetId set = 0; set < fates.size(); ++set) {
    if (fates[set] != Fate::Open || (chosen[set] ? 1 - degrees[set] : degrees[set]) > 0.02) continue;
    fates[set] = chosen[set] ? Fate::Deleted : Fate::Kept;
  }
}

}  // namespace

ListedSearch::ListedSearch(const Model& model, double price)
    : model_(model), system_(*model.listed()), annealers_{{Random(1), price}, {Random(2), price}} {}

void ListedSearch::exchange(const Candidate& best) {
  best_ = model_.twins() != nullptr ? model_.twins()->classes_of(best.sets) : best.sets;
  if (!relaxation_) return;
  degrees_ = relaxation_->degrees();
  for (Annealer& annealer : annealers_) {
    if (annealer.runs < 4 && relaxation_->price() > 0) annealer.price = relaxation_->price();
  }
}

void ListedSearch::deliver(ListedTally& tally, std::string_view method) const {
  if (model_.twins() != nullptr) {
    NetworkTally members(*model_.network(), tally.lane());
    members.assign(model_.twins()->members_of(tally.selection()));
    fit_and_offer(members, method);
    fit(tally);
  } else {
    fit_and_offer(tally, method);
  }
}

void ListedSearch::prove(Lane& lane, Work work) {
  const Work until = lane.clock() + work;
  if (!relaxation_) relaxation_.emplace(system_, best_);
  const bool was_solved = relaxation_->is_solved();
  relaxation_->advance(lane, until);
  ListedTally tally(system_, lane);
  if (!was_solved) {
    tally.assign(above(relaxation_->degrees(), 0.5));
    deliver(tally, kRounding);
  }
  if (relaxation_->is_solved()) {
    branch(tally, std::max(kLeastBranchingWork, until - std::min(until, lane.clock())));
  } else if (root_work(system_) * 4 < static_cast<double>(work)) {
    branch(tally, std::max(kLeastBranchingWork, work));
  }
  if (lane.clock() + work / 4 < until && !is_exhausted_) anneal_until(lane, until, annealers_[0]);
}

void ListedSearch::branch(ListedTally& tally, Work work) {
  Lane& lane = tally.lane();
  ProgramRun run{.on_solution = [&](const Selection& selection) {
    tally.assign(selection);
    deliver(tally, kBranchAndCut);
  }};
  const auto solve = [&](const std::vector<Fate>& fates) {
    Residue residue = residue_of(system_, fates, lane);
    residue.system = without_dominated_sets(std::move(residue.system), lane);
    const bool fits = program_bytes(residue.system) < model_.memory() / 2;
    if (run.is_faithful) lacks_memory_ = !fits;
    return fits && root_work(residue.system) <= static_cast<double>(run.work) &&
           solve_residue(residue, run, lane);
  };
  std::vector<Fate> fates = fates_by_load(relaxation_->weighing(), system_.sets, lane.aim());
  run.work = work * 3 / 4;
  run.is_faithful = model_.twins() == nullptr;
  if (solve(fates)) {
    is_exhausted_ = run.is_faithful;
    return;
  }
  settle_agreed(fates, relaxation_->degrees(), best_);
  run.work = work / 4;
  run.is_faithful = false;
  solve(fates);
}

void ListedSearch::anneal_until(Lane& lane, Work until, Annealer& annealer) const {
  ListedTally tally(system_, lane);
  const Work length = std::min(kLongestAnnealing, (until - std::min(until, lane.clock())) / 3);
  const auto energy = [&] { return tally.estimate() + annealer.price * static_cast<double>(tally.cost()); };
  tally.assign(best_);
  if (!annealer.elite.empty()) cross_with(tally, annealer.elite, annealer.price);
  deliver(tally, kLocalSearch);
  annealer.elite = tally.selection();
  do {
    constexpr std::array kHeats{0.1, 0.3, 0.05, 0.6};
    const int run = annealer.runs++;
    tally.assign(annealer.elite);
    const double elite_survivors = tally.estimate();
    const auto elite_cost = static_cast<double>(tally.cost());
    if (run % 3 == 2 && !degrees_.empty()) tally.assign(above(degrees_, annealer.random.between(0.3, 0.7)));
    const double heat = kHeats[run % kHeats.size()];
    annealer.price = anneal(tally, {annealer.price, heat, length}, annealer.random);
    if (lane.aim().is_met_by(tally.cost(), tally.estimate())) deliver(tally, kLocalSearch);
    cross_with(tally, annealer.elite, annealer.price);
    deliver(tally, kLocalSearch);
    if (energy() <= elite_survivors + annealer.price * elite_cost) annealer.elite = tally.selection();
  } while (lane.clock() + length / 2 < until);
}

}  // namespace delprop::cover
