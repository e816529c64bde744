#include "solver/cover/listed/integer_program.h"

#include <numeric>

#include "solver/cover/listed/cbc.h"
#include "solver/cover/listed/exact_branching.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::cover {
namespace {

struct Formulation {
  IntegerProgram program;
  Selection sets;     // Of each binary variable.
  double offset = 0;  // The objective, less the objective.
};

Formulation formulate(const ReducedProblem& reduced, const Cutoff& cutoff, Worker& worker) {
  const SetSystem& system = reduced.system;
  Formulation made;
  IntegerProgram& program = made.program;
  std::vector<std::uint32_t> variable_of(system.sets.size());
  std::vector<double> costs;
  for (SetId set = 0; set < system.sets.size(); ++set) {
    if (system.elements[set].empty()) continue;
    variable_of[set] = static_cast<std::uint32_t>(made.sets.size());
    made.sets.push_back(set);
    costs.push_back(static_cast<double>(system.sets.costs[set]));
  }
  program.binaries = made.sets.size();

  // The survivors are `constant` plus these times the variables.
  std::vector<double> survivors(program.binaries);
  double constant = system.untouchable;
  std::vector<std::uint32_t> row;
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    const auto elements = system.elements_of(answer);
    worker.spend(30 * elements.size());
    if (elements.size() == 1 && system.members[elements[0]].size() == 1) {
      constant += system.weight(answer);
      survivors[variable_of[system.members[elements[0]][0]]] -= system.weight(answer);
      continue;
    }
    for (const std::uint32_t element : elements) {
      row.clear();
      for (const SetId set : system.members[element]) row.push_back(variable_of[set]);
      row.push_back(static_cast<std::uint32_t>(survivors.size()));
      program.rows.add(row);
    }
    survivors.push_back(system.weight(answer));
  }
  program.coefficients.assign(program.rows.cells(), 1);
  program.least.assign(program.rows.size(), 1);
  costs.resize(survivors.size());

  const std::vector<double>& limited = cutoff.by_budget ? costs : survivors;
  row.clear();
  for (std::uint32_t variable = 0; variable < limited.size(); ++variable) {
    if (limited[variable] == 0) continue;
    row.push_back(variable);
    program.coefficients.push_back(-limited[variable]);
  }
  program.rows.add(row);
  program.least.push_back(cutoff.by_budget ? static_cast<double>(reduced.cost - cutoff.budget)
                                           : constant - cutoff.spare);
  program.objective = cutoff.by_budget ? survivors : costs;
  made.offset = cutoff.by_budget ? constant : static_cast<double>(reduced.cost);
  program.cutoff = cutoff.limit() - made.offset;
  return made;
}

/// Whether the sets meet the cutoff, and are as good as was claimed of them.
bool holds_exactly(const ReducedProblem& reduced, const Selection& chosen, const Cutoff& cutoff, double claim,
                   Worker& worker) {
  ListedEvaluator evaluator(reduced.system, worker);
  evaluator.assign(chosen);
  const Cost cost = reduced.cost + evaluator.cost();
  const double reached = cutoff.by_budget ? evaluator.survivors() : static_cast<double>(cost);
  return cutoff.is_met_by(cost, evaluator.survivors()) && reached - claim < 0.5;
}

}  // namespace

double root_work(const SetSystem& system) {
  return 2.0 * system.members.size() * static_cast<double>(system.members.cells());
}

Work simplex_step_work(const SetSystem& system) {
  return 5000 + 6 * system.members.cells();
}

double program_bytes(const SetSystem& system) {
  return 1500.0 * system.members.size() + 200 * static_cast<double>(system.members.cells());
}

bool solve_reduced(const ReducedProblem& reduced, const ProgramRun& run, Worker& worker) {
  const Cutoff cutoff = worker.cutoff();  // A copy, since each solution tightens the worker's.
  const SetSystem& system = reduced.system;
  const auto prove = [&](double bound) {
    if (run.is_faithful) worker.prove(bound, name_of(Technique::Cbc));
  };
  if (system.answers() == 0 || reduced.cost > cutoff.budget || system.untouchable > cutoff.spare) {
    if (cutoff.is_met_by(reduced.cost, system.total)) {
      run.on_solution(reduced.deleted);
      prove(cutoff.by_budget ? system.total : static_cast<double>(reduced.cost));
    } else {
      prove(cutoff.limit() + 1);
    }
    return true;
  }
  const Formulation made = formulate(reduced, cutoff, worker);
  const Work until = worker.clock() + run.work;
  if (!suits_tolerances(made.program)) return branch_exactly(reduced, run, until, worker);
  bool is_refuted = false;
  const auto go_on = [&] {
    worker.spend(simplex_step_work(system));
    return worker.clock() < until;
  };
  const auto on_solution = [&](std::span<const double> values, double objective) {
    Selection chosen;
    for (std::size_t at = 0; at < made.sets.size(); ++at) {
      if (values[at] > 0.5) chosen.push_back(made.sets[at]);
    }
    is_refuted = !holds_exactly(reduced, chosen, cutoff, objective + made.offset, worker);
    chosen.insert(chosen.end(), reduced.deleted.begin(), reduced.deleted.end());
    run.on_solution(chosen);
    return !is_refuted;
  };
  const auto on_bound = [&](double bound) { prove(bound + made.offset); };
  return solve_program(made.program, {go_on, on_solution, on_bound}) ||
         (is_refuted && branch_exactly(reduced, run, until, worker));
}

}  // namespace delprop::cover
