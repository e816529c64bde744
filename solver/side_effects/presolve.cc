#include "solver/side_effects/presolve.h"

#include "solver/join/removal.h"

namespace delprop::side_effects {
namespace {

std::vector<TupleId> joining_tuples(const Instance& instance, const Control& control) {
  std::vector<TupleId> tuples;
  for (const Body& body : instance.bodies) {
    for (const BoundAtom& atom : without_dangling_rows(body, control).atoms) {
      for (Row row = 0; row < atom.size; ++row) tuples.push_back(atom.tuple(row));
    }
  }
  return tuples;
}

}  // namespace

Problem presolved(Problem problem, const Control& control) {
  std::vector<TupleId> needed;
  for (const Side& side : problem.sides) {
    if (side.may_lose != 0) continue;
    const bool needs_all = matches_are_answers(side.instance) || side.instance.loss == Loss::Any;
    const std::vector<TupleId> tuples =
        needs_all ? joining_tuples(side.instance, control) : removing_tuples(side.instance, control).tuples;
    needed.insert(needed.end(), tuples.begin(), tuples.end());
  }
  if (!needed.empty()) protect(problem, needed, control);

  std::vector<TupleId> deletable = joining_tuples(problem.instance, control);
  std::erase_if(deletable, [&](TupleId tuple) { return problem.instance.cost(tuple) == kProtected; });
  std::erase_if(problem.sides, [&](const Side& side) {
    const Count most_lost = side.answers - count_surviving(side.instance, deletable, control);
    return most_lost <= (side.spare ? 0 : *side.may_lose);
  });
  return problem;
}

}  // namespace delprop::side_effects
