#include "solver/cover/listed/integer_program.h"

#include "solver/cover/listed/formulation.h"
#include "solver/cover/listed/listed_evaluator.h"
#include "solver/mip/branch_and_bound.h"

namespace delprop::cover {
namespace {

mip::Program formulate(const ReducedProblem& reduced, const Cutoff& cutoff, Worker& worker) {
  const SetSystem& system = reduced.system;
  Selection free;
  for (SetId set = 0; set < system.sets.size(); ++set) {
    if (!system.elements[set].empty()) free.push_back(set);
  }
  Formulator formulator(system.sets, std::move(free), worker);
  const LinearForm survivors = formulator.survivors(system, false);
  LinearForm cost = formulator.cost();
  cost.constant = static_cast<double>(reduced.cost);
  formulator.minimise(cutoff.by_budget ? survivors : cost);
  formulator.cap(cutoff.by_budget ? cost : survivors,
                 cutoff.by_budget ? static_cast<double>(cutoff.budget) : cutoff.max_survivors);
  return std::move(formulator).finish();
}

}  // namespace

double root_work(const SetSystem& system) {
  return 2.0 * system.members.size() * static_cast<double>(system.members.cells());
}

double program_bytes(const SetSystem& system) {
  return 1500.0 * system.members.size() + 200 * static_cast<double>(system.members.cells());
}

bool solve_reduced(const ReducedProblem& reduced, const ProgramRun& run, Worker& worker) {
  // The worker may turn a solution down, as when the sets are classes of tuples. This copy tightens anyway.
  Cutoff cutoff = worker.cutoff();
  const SetSystem& system = reduced.system;
  const auto prove = [&](double bound) {
    if (run.proves_bounds) worker.prove(bound, name_of(Technique::Cbc));
  };
  if (system.answers() == 0 || reduced.cost > cutoff.budget || system.untouchable > cutoff.max_survivors) {
    if (cutoff.is_met_by(reduced.cost, system.total)) {
      run.on_solution(reduced.deleted);
      prove(cutoff.objective_of(reduced.cost, system.total));
    } else {
      prove(cutoff.limit() + 1);
    }
    return true;
  }
  const mip::Program program = formulate(reduced, cutoff, worker);
  const Work until = worker.clock() + run.work;
  ListedEvaluator evaluator(system, worker);
  const auto offer = [&](Selection chosen) -> std::optional<double> {
    for (const SetId set : evaluator.difference_from(chosen)) evaluator.flip(set);
    const Candidate found{.cost = reduced.cost + evaluator.cost(), .survivors = evaluator.survivors()};
    if (cutoff.by_budget ? found.cost > cutoff.budget : found.survivors > cutoff.max_survivors)
      return std::nullopt;
    if (cutoff.is_met_by(found.cost, found.survivors)) {
      cutoff.tighten(found);
      chosen.insert(chosen.end(), reduced.deleted.begin(), reduced.deleted.end());
      run.on_solution(chosen);
    }
    return cutoff.objective_of(found.cost, found.survivors);
  };
  const auto go_on = [&](Work work) {
    worker.spend(work);
    return worker.clock() < until;
  };
  const auto limit = [&] { return std::min(cutoff.limit(), worker.cutoff().limit()); };
  const bool is_complete = mip::branch_and_bound(program, {go_on, limit, offer, prove});
  if (is_complete) prove(std::min(cutoff.beyond_limit(), worker.cutoff().beyond_limit()));
  return is_complete;
}

}  // namespace delprop::cover
