#include "solver/cover/listed/integer_program.h"

#include <numeric>

#include "solver/cover/listed/cbc.h"
#include "solver/cover/listed/exact_branching.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::cover {
namespace {

struct Formulation {
  Program program;
  Selection sets;     // Of each binary variable.
  double offset = 0;  // What the aim minimises, less the objective.
};

Formulation formulate(const Residue& residue, const Aim& aim, Lane& lane) {
  const SetSystem& system = residue.system;
  Formulation made;
  Program& program = made.program;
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
    lane.spend(30 * elements.size());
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

  const std::vector<double>& limited = aim.by_budget ? costs : survivors;
  row.clear();
  for (std::uint32_t variable = 0; variable < limited.size(); ++variable) {
    if (limited[variable] == 0) continue;
    row.push_back(variable);
    program.coefficients.push_back(-limited[variable]);
  }
  program.rows.add(row);
  program.least.push_back(aim.by_budget ? static_cast<double>(residue.cost - aim.budget)
                                        : constant - aim.spare);
  program.objective = aim.by_budget ? survivors : costs;
  made.offset = aim.by_budget ? constant : static_cast<double>(residue.cost);
  program.cutoff = aim.limit() - made.offset;
  return made;
}

/// Whether the sets meet the aim, and are as good as was claimed of them.
bool holds_exactly(const Residue& residue, const Selection& chosen, const Aim& aim, double claim,
                   Lane& lane) {
  ListedTally tally(residue.system, lane);
  tally.assign(chosen);
  const Cost cost = residue.cost + tally.cost();
  const double reached = aim.by_budget ? tally.survivors() : static_cast<double>(cost);
  return aim.is_met_by(cost, tally.survivors()) && reached - claim < 0.5;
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

bool solve_residue(const Residue& residue, const ProgramRun& run, Lane& lane) {
  const Aim aim = lane.aim();  // A copy, since each solution tightens the lane's.
  const SetSystem& system = residue.system;
  const auto prove = [&](double bound) {
    if (run.is_faithful) lane.prove(bound);
  };
  if (system.answers() == 0 || residue.cost > aim.budget || system.untouchable > aim.spare) {
    if (aim.is_met_by(residue.cost, system.total)) {
      run.on_solution(residue.deleted);
      prove(aim.by_budget ? system.total : static_cast<double>(residue.cost));
    } else {
      prove(aim.limit() + 1);
    }
    return true;
  }
  const Formulation made = formulate(residue, aim, lane);
  const Work until = lane.clock() + run.work;
  if (!suits_tolerances(made.program)) return branch_exactly(residue, run, until, lane);
  bool is_refuted = false;
  const auto go_on = [&] {
    lane.spend(simplex_step_work(system));
    return lane.clock() < until;
  };
  const auto on_solution = [&](std::span<const double> values, double objective) {
    Selection chosen;
    for (std::size_t at = 0; at < made.sets.size(); ++at) {
      if (values[at] > 0.5) chosen.push_back(made.sets[at]);
    }
    is_refuted = !holds_exactly(residue, chosen, aim, objective + made.offset, lane);
    chosen.insert(chosen.end(), residue.deleted.begin(), residue.deleted.end());
    run.on_solution(chosen);
    return !is_refuted;
  };
  const auto on_bound = [&](double bound) { prove(bound + made.offset); };
  return solve_program(made.program, {go_on, on_solution, on_bound}) ||
         (is_refuted && branch_exactly(residue, run, until, lane));
}

}  // namespace delprop::cover
