#include "solver/cover/listed/reduce.h"

#include <cassert>
#include <utility>

namespace delprop::cover {
namespace {

constexpr int kMostPasses = 3;

bool is_dominated(const SetSystem& system, SetId set, const std::vector<Fixing>& fixings, Worker& worker) {
  const List elements = system.elements[set];
  if (elements.empty()) return false;
  return std::ranges::any_of(system.members[elements[0]], [&](SetId other) {
    if (other == set || fixings[other] != Fixing::Free || system.sets.costs[other] > system.sets.costs[set] ||
        system.elements[other].size() < elements.size()) {
      return false;
    }
    return std::ranges::all_of(elements, [&](std::uint32_t element) {
      worker.spend(10);
      return std::ranges::binary_search(system.members[element], other);
    });
  });
}

}  // namespace

ReducedProblem reduce(const SetSystem& system, const std::vector<Fixing>& fixings, Worker& worker) {
  assert(fixings.size() == system.sets.size());
  SystemBuilder builder(system.sets, true, worker);
  Selection open;
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    for (const std::uint32_t element : system.elements_of(answer)) {
      worker.spend(10);
      open.clear();
      bool is_cut = false;
      for (const SetId set : system.members[element]) {
        is_cut = is_cut || fixings[set] == Fixing::One;
        if (fixings[set] == Fixing::Free) open.push_back(set);
      }
      if (!is_cut) builder.add_derivation(open);
    }
    builder.end_answer(system.weight(answer));
  }
  ReducedProblem reduced{.system = std::move(builder).finish()};
  reduced.system.untouchable += system.untouchable;
  reduced.system.total += system.untouchable;
  for (SetId set = 0; set < system.sets.size(); ++set) {
    if (fixings[set] != Fixing::One) continue;
    reduced.deleted.push_back(set);
    reduced.cost += system.sets.costs[set];
  }
  return reduced;
}

SetSystem without_dominated_sets(SetSystem system, Worker& worker) {
  for (int pass = 0; pass < kMostPasses; ++pass) {
    std::vector<Fixing> fixings(system.sets.size(), Fixing::Free);
    std::size_t dropped_cells = 0;
    for (SetId set = 0; set < system.sets.size(); ++set) {
      if (!is_dominated(system, set, fixings, worker)) continue;
      fixings[set] = Fixing::Zero;
      dropped_cells += system.elements[set].size();
    }
    // Building the system again must pay for itself.
    if (dropped_cells <= system.members.cells() / 100) break;
    system = reduce(system, fixings, worker).system;
  }
  return system;
}

std::vector<Fixing> reduced_cost_fixing(const DualSolution& dual, const Sets& sets, const Cutoff& cutoff) {
  assert(dual.loads.size() == sets.size());
  const Line line = best_line(dual, sets, {.by_budget = true, .budget = cutoff.budget});
  // With costs far apart, this can dwarf the weights, and so the line's own allowance for rounding.
  const long double rounding = 0x1p-60L * (cutoff.max_survivors + line.multiplier * cutoff.budget);
  const long double slack = cutoff.max_survivors - line.at(cutoff.budget) + rounding;
  std::vector<Fixing> fixings(sets.size(), Fixing::Free);
  for (SetId set = 0; set < sets.size(); ++set) {
    const long double surplus = dual.loads[set] - line.multiplier * sets.costs[set];
    if (-surplus > slack || sets.costs[set] > cutoff.budget) {
      fixings[set] = Fixing::Zero;
    } else if (surplus > slack) {
      fixings[set] = Fixing::One;
    }
  }
  return fixings;
}

}  // namespace delprop::cover
