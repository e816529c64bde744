// The offers of each kind of leaf.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "base/parallel.h"
#include "solver/exact/minimum_cut.h"
#include "solver/exact/offers.h"
#include "solver/join/counting.h"
#include "solver/join/matches.h"
#include "solver/join/projection.h"

namespace delprop {

/// Step 1: each tuple is in one answer only, so an answer goes with its cheapest tuple.
template <class Number>
Offers<Number> cheapest_tuple_offers(const Scope& scope, const Instance& instance, const Control& control) {
  Offers<Number> offers{.equal_gains = !is_weighted(scope.body)};
  for_each_match(scope.body, control, [&](std::span<const Row> rows) {
    TupleId cheapest = scope.body.atoms[0].tuple(rows[0]);
    Number gain = 1;
    for (std::size_t atom = 0; atom < rows.size(); ++atom) {
      gain *= scope.body.atoms[atom].weight<Number>(rows[atom]);
      const TupleId tuple = scope.body.atoms[atom].tuple(rows[atom]);
      if (instance.cost(tuple) < instance.cost(cheapest)) cheapest = tuple;
    }
    offers.list.push_back({gain, scope.context(0, rows[0]), cheapest});
    return true;
  });
  return offers;
}

/// Step 2: each tuple is an answer.
template <class Number>
Offers<Number> single_relation_offers(const Scope& scope) {
  const BoundAtom& atom = scope.body.atoms[0];
  Offers<Number> offers{.equal_gains = !atom.weights};
  offers.list.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row)
    offers.list.push_back({atom.weight<Number>(row), scope.context(0, row), atom.tuple(row)});
  return offers;
}

/// Step 3: a join key with m <= r rows on its two sides gives m gains of r. There can be millions, so each is
/// written straight to its place by falling gain.
template <class Number>
Offers<Number> two_relation_offers(const Scope& scope, const Ear& ear) {
  const std::array<std::uint32_t, 2> atoms{ear.atom, ear.parent};
  const std::array<const std::vector<KeyId>*, 2> keys{&ear.keys, &ear.parent_keys};
  const auto for_both_sides = [&](const auto& job) {
    run_both(ear.keys.size() + ear.parent_keys.size(), [&] { job(0); }, [&] { job(1); });
  };
  std::array<std::vector<Row>, 2> gains;  // By key.
  for_both_sides([&](int side) { gains[side] = rows_by_key(*keys[1 - side], ear.key_count); });
  const Row most = std::max(std::ranges::max(gains[0]), std::ranges::max(gains[1]));
  std::array<std::vector<Row>, 2> places{std::vector<Row>(most + 1), std::vector<Row>(most + 1)};  // By gain.
  for (KeyId key = 0; key < ear.key_count; ++key) {
    // The side that gains less is not offered; its gain is the size of the side that is.
    const int side = gains[0][key] >= gains[1][key] ? 0 : 1;
    places[side][gains[side][key]] += std::exchange(gains[1 - side][key], 0);
  }
  Row count = 0;
  for (Row gain = most; gain > 0; --gain) {
    for (std::vector<Row>& place : places) count += std::exchange(place[gain], count);
  }
  // Rows that gain nothing go to a spare place, since a branch on that cannot be predicted.
  constexpr Row kSpare = 8;  // Keeps the two sides' spare places in different cache lines.
  places[0][0] = count;
  places[1][0] = count + kSpare;
  Offers<Number> offers{.list = std::vector<Offer<Number>>(count + kSpare + 1)};
  for_both_sides([&](int side) {
    const BoundAtom& atom = scope.body.atoms[atoms[side]];
    for_each_by_key(*keys[side], gains[side], [&](Row row, Row gain) {
      Row& place = places[side][gain];
      offers.list[place] = {gain, scope.context(atoms[side], row), atom.tuple(row)};
      place += gain != 0 ? 1 : 0;
    });
  });
  offers.list.resize(count);
  return offers;
}

/// Step 4: the pivot's tuples part the answers, and any other tuple lies within one part.
template <class Number, class Counted>
Offers<Number> pivot_offers(const Scope& scope, std::size_t pivot,
                            const std::vector<Counted>& answers_through) {
  const BoundAtom& atom = scope.body.atoms[pivot];
  Offers<Number> offers;
  offers.list.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row) {
    if (answers_through[row] == 0) continue;
    offers.list.push_back(
        {static_cast<Number>(answers_through[row]), scope.context(pivot, row), atom.tuple(row)});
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
  answers.atoms.back().weights = nullptr;
  return pivot_offers<Number>(scope, pivot,
                              matches_through<Number>(answers, plan_join(answers), control).back());
}

/// Each context of `split` has one answer, which goes with any of its tuples.
template <class Number>
Offers<Number> any_tuple_offers(const Scope& scope, const Scope& split, const Instance& instance) {
  Offers<Number> offers{.list = std::vector<Offer<Number>>(split.context_count), .equal_gains = true};
  for (std::size_t i = 0; i < scope.body.atoms.size(); ++i) {
    const BoundAtom& atom = scope.body.atoms[i];
    for (Row row = 0; row < atom.size; ++row) {
      Offer<Number>& offer = offers.list[split.context(i, row)];
      if (offer.gain == 0 || instance.cost(atom.tuple(row)) < instance.cost(offer.item))
        offer = {1, scope.context(i, row), atom.tuple(row)};
    }
  }
  return offers;
}

/// Each context of `split` has one answer, which goes with a minimum cut.
template <class Number>
Offers<Number> cut_offers(const Scope& scope, const Scope& split, const std::vector<LinePlace>& line,
                          const Instance& instance, const Control& control) {
  Offers<Number> offers{.list = std::vector<Offer<Number>>(split.context_count),
                        .equal_gains = !is_weighted(scope.body),
                        .bundles = minimum_cuts(split, line, instance, control)};
  for (Row row = 0; row < scope.body.atoms[0].size; ++row) {
    offers.list[split.context(0, row)] = {1, scope.context(0, row), split.context(0, row)};
  }
  for (std::size_t i = 0; i < scope.body.atoms.size(); ++i) {
    const BoundAtom& atom = scope.body.atoms[i];
    if (!atom.weights) continue;
    for (Row row = 0; row < atom.size; ++row)
      offers.list[split.context(i, row)].gain *= atom.weight<Number>(row);
  }
  return offers;
}

}  // namespace delprop
