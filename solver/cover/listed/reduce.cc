#include "solver/cover/listed/reduce.h"

#include <utility>

namespace delprop::cover {
namespace {

constexpr int kMostPasses = 3;

bool is_dominated(const SetSystem& system, SetId set, const std::vector<Fate>& fates, Lane& lane) {
  const List elements = system.elements[set];
  if (elements.empty()) return false;
  return std::ranges::any_of(system.members[elements[0]], [&](SetId other) {
    if (other == set || fates[other] != Fate::Open || system.sets.costs[other] > system.sets.costs[set] ||
        system.elements[other].size() < elements.size()) {
      return false;
    }
    return std::ranges::all_of(elements, [&](std::uint32_t element) {
      lane.spend(10);
      return std::ranges::binary_search(system.members[element], other);
    });
  });
}

}  // namespace

Residue residue_of(const SetSystem& system, const std::vector<Fate>& fates, Lane& lane) {
  SystemBuilder builder(system.sets, true, lane);
  Selection open;
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    for (const std::uint32_t element : system.elements_of(answer)) {
      lane.spend(10);
      open.clear();
      bool is_cut = false;
      for (const SetId set : system.members[element]) {
        is_cut = is_cut || fates[set] == Fate::Deleted;
        if (fates[set] == Fate::Open) open.push_back(set);
      }
      if (!is_cut) builder.add_derivation(open);
    }
    builder.end_answer(system.weight(answer));
  }
  Residue residue{.system = std::move(builder).finish()};
  residue.system.untouchable += system.untouchable;
  residue.system.total += system.untouchable;
  for (SetId set = 0; set < system.sets.size(); ++set) {
    if (fates[set] != Fate::Deleted) continue;
    residue.deleted.push_back(set);
    residue.cost += system.sets.costs[set];
  }
  return residue;
}

SetSystem without_dominated_sets(SetSystem system, Lane& lane) {
  for (int pass = 0; pass < kMostPasses; ++pass) {
    std::vector<Fate> fates(system.sets.size(), Fate::Open);
    std::size_t dropped_cells = 0;
    for (SetId set = 0; set < system.sets.size(); ++set) {
      if (!is_dominated(system, set, fates, lane)) continue;
      fates[set] = Fate::Kept;
      dropped_cells += system.elements[set].size();
    }
    // Building the system again must pay for itself.
    if (dropped_cells <= system.members.cells() / 100) break;
    system = residue_of(system, fates, lane).system;
  }
  return system;
}

std::vector<Fate> fates_by_load(const Weighing& weighing, const Sets& sets, const Aim& aim) {
  const Line line = best_line(weighing, sets, {.by_budget = true, .budget = aim.budget});
  // With prices far apart, this can dwarf the weights, and so the line's own allowance for rounding.
  const long double rounding = 0x1p-60L * (aim.spare + line.price * aim.budget);
  const long double slack = aim.spare - line.at(aim.budget) + rounding;
  std::vector<Fate> fates(sets.size(), Fate::Open);
  for (SetId set = 0; set < sets.size(); ++set) {
    const long double surplus = weighing.loads[set] - line.price * sets.costs[set];
    if (-surplus > slack || sets.costs[set] > aim.budget) {
      fates[set] = Fate::Kept;
    } else if (surplus > slack) {
      fates[set] = Fate::Deleted;
    }
  }
  return fates;
}

}  // namespace delprop::cover
