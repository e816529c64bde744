// The offers of each kind of leaf.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/exact/minimum_cut.h"
#include "solver/exact/offers.h"
#include "solver/join/counting.h"
#include "solver/join/matches.h"
#include "solver/join/projection.h"

namespace delprop {

/// Step 1: each tuple is in one answer only, so an answer goes with its cheapest tuple.
template <class Number>
Offers<Number> cheapest_tuple_offers(const Scope& scope, const Instance& instance, const Control& control) {
  Offers<Number> offers{.equal_gains = true};
  for_each_match(scope.body, control, [&](std::span<const Row> rows) {
    TupleId cheapest = scope.body.atoms[0].tuple(rows[0]);
    for (std::size_t atom = 1; atom < rows.size(); ++atom) {
      const TupleId tuple = scope.body.atoms[atom].tuple(rows[atom]);
      if (instance.cost(tuple) < instance.cost(cheapest)) cheapest = tuple;
    }
    offers.list.push_back({1, scope.context(0, rows[0]), cheapest});
    return true;
  });
  return offers;
}

/// Step 2: each tuple is an answer.
template <class Number>
Offers<Number> single_relation_offers(const Scope& scope) {
  const BoundAtom& atom = scope.body.atoms[0];
  Offers<Number> offers{.equal_gains = true};
  offers.list.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row)
    offers.list.push_back({1, scope.context(0, row), atom.tuple(row)});
  return offers;
}

/// Step 3: a join key with m <= r rows on its two sides gives m gains of r.
template <class Number>
Offers<Number> two_relation_offers(const Scope& scope, const Ear& ear) {
  struct Sides {
    Row in_ear = 0;
    Row in_parent = 0;
  };
  std::vector<Sides> sides(ear.key_count);
  for (const KeyId key : ear.keys) ++sides[key].in_ear;
  for (const KeyId key : ear.parent_keys) ++sides[key].in_parent;
  std::size_t count = 0;
  for (Sides& side : sides) {
    count += std::min(side.in_ear, side.in_parent);
    // The smaller side is the one deleted; a zero keeps the larger side's rows from being offered.
    (side.in_ear <= side.in_parent ? side.in_ear : side.in_parent) = 0;
  }
  Offers<Number> offers;
  offers.list.reserve(count);
  const auto offer_rows = [&](std::uint32_t atom, const std::vector<KeyId>& keys, Row Sides::* partners) {
    for (Row row = 0; row < keys.size(); ++row) {
      const Row gain = sides[keys[row]].*partners;
      if (gain != 0)
        offers.list.push_back({gain, scope.context(atom, row), scope.body.atoms[atom].tuple(row)});
    }
  };
  offer_rows(ear.atom, ear.keys, &Sides::in_parent);
  offer_rows(ear.parent, ear.parent_keys, &Sides::in_ear);
  return offers;
}

/// Step 4: the pivot's tuples part the answers, and any other tuple lies within one part.
template <class Number>
Offers<Number> pivot_offers(const Scope& scope, std::size_t pivot,
                            const std::vector<Number>& answers_through) {
  const BoundAtom& atom = scope.body.atoms[pivot];
  Offers<Number> offers;
  offers.list.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row) {
    if (answers_through[row] == 0) continue;
    offers.list.push_back({answers_through[row], scope.context(pivot, row), atom.tuple(row)});
  }
  return offers;
}

/// A vacuum relation is a pivot too, over the answers of the projection.
template <class Number>
Offers<Number> vacuum_offers(const Scope& scope, std::size_t pivot, const Control& control) {
  Body body = scope.body;
  for (const VariableId variable : body.atoms[pivot].variables) body.head.push_back({.variable = variable});
  Body answers = project_to_head(std::move(body), control);
  answers.atoms.push_back(scope.body.atoms[pivot]);
  return pivot_offers(scope, pivot, matches_through<Number>(answers, plan_join(answers), control).back());
}

/// Each context of `split` has one answer, which goes with a minimum cut.
template <class Number>
Offers<Number> cut_offers(const Scope& scope, const Scope& split, const std::vector<LinePlace>& line,
                          const Instance& instance, const Control& control) {
  Offers<Number> offers{.list = std::vector<Offer<Number>>(split.context_count),
                        .equal_gains = true,
                        .bundles = minimum_cuts(split, line, instance, control)};
  for (Row row = 0; row < scope.body.atoms[0].size; ++row) {
    offers.list[split.context(0, row)] = {1, scope.context(0, row), split.context(0, row)};
  }
  return offers;
}

}  // namespace delprop
