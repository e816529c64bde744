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

BoundQuery presolved(BoundQuery input, const Problem& problem, const Control& control) {
  std::vector<TupleId> needed;
  for (const Side& side : input.sides) {
    if (problem.most(loss_of(side)) != 0) continue;
    const bool needs_all = matches_are_answers(side.instance) || side.instance.loss == Loss::Any;
    const std::vector<TupleId> tuples =
        needs_all ? joining_tuples(side.instance, control) : removing_tuples(side.instance, control).tuples;
    needed.insert(needed.end(), tuples.begin(), tuples.end());
  }
  if (!needed.empty()) protect(input, needed, control);

  std::vector<TupleId> deletable = joining_tuples(input.instance, control);
  std::erase_if(deletable, [&](TupleId tuple) { return input.instance.cost(tuple) == kProtected; });
  std::erase_if(input.sides, [&](const Side& side) {
    const Count most_lost = side.answers - count_surviving(side.instance, deletable, control);
    return most_lost <=
           (problem.minimises(loss_of(side)) ? 0 : problem.most(loss_of(side)).value_or(most_lost));
  });
  return input;
}

}  // namespace delprop::side_effects
