// The offers of each kind of leaf.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/core/parallel.h"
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
  const std::size_t rows = ear.keys.size() + ear.parent_keys.size();
  const auto histogram = [&](const std::vector<KeyId>& keys) {
    std::vector<Row> counts(ear.key_count);
    for (const KeyId key : keys) ++counts[key];
    return counts;
  };
  std::vector<Row> ear_gains;
  std::vector<Row> parent_gains;
  run_both(
      rows, [&] { ear_gains = histogram(ear.parent_keys); }, [&] { parent_gains = histogram(ear.keys); });
  std::size_t from_ear = 0;
  std::size_t from_parent = 0;
  for (KeyId key = 0; key < ear.key_count; ++key) {
    // The side that gains less is not offered; its gain is the size of the side that is.
    const bool ear_is_offered = ear_gains[key] >= parent_gains[key];
    (ear_is_offered ? from_ear : from_parent) +=
        std::exchange(ear_is_offered ? parent_gains[key] : ear_gains[key], 0);
  }
  Offers<Number> offers{.list = std::vector<Offer<Number>>(from_ear + from_parent)};
  const auto fill = [&](std::span<Offer<Number>> out, std::uint32_t atom, const std::vector<KeyId>& keys,
                        const std::vector<Row>& gains) {
    // Every row is written and only the offered ones are kept, since a branch here cannot be predicted.
    for (Row row = 0, next = 0; next < out.size(); ++row) {
      const Row gain = gains[keys[row]];
      out[next] = {gain, scope.context(atom, row), scope.body.atoms[atom].tuple(row)};
      next += gain != 0 ? 1 : 0;
    }
  };
  const std::span all(offers.list);
  run_both(
      rows, [&] { fill(all.first(from_ear), ear.atom, ear.keys, ear_gains); },
      [&] { fill(all.last(from_parent), ear.parent, ear.parent_keys, parent_gains); });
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
