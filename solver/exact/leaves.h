// The items (see leaf_items.h) of each kind of leaf. The steps are those of Panigrahi, Patwa and Roy
// (arXiv:1907.10125), as numbered in analysis/steps/classification.h.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "base/parallel.h"
#include "solver/exact/leaf_items.h"
#include "solver/exact/minimum_cut.h"
#include "solver/join/counting.h"
#include "solver/join/matches.h"
#include "solver/join/projection.h"

namespace delprop {

/// Step 1: each tuple is in one answer only, so an answer is removed by deleting its cheapest tuple.
template <class Number>
LeafItems<Number> cheapest_tuple_items(const NodeData& data, const Instance& instance,
                                       const Control& control) {
  LeafItems<Number> items{.equal_gains = !is_weighted(data.body)};
  for_each_match(data.body, control, [&](std::span<const Row> rows) {
    TupleId cheapest = data.body.atoms[0].tuple(rows[0]);
    Number gain = 1;
    for (std::size_t atom = 0; atom < rows.size(); ++atom) {
      gain *= data.body.atoms[atom].weight<Number>(rows[atom]);
      const TupleId tuple = data.body.atoms[atom].tuple(rows[atom]);
      if (instance.cost(tuple) < instance.cost(cheapest)) cheapest = tuple;
    }
    items.list.push_back({gain, data.context(0, rows[0]), cheapest});
    return true;
  });
  return items;
}

/// Step 2: each tuple is an answer.
template <class Number>
LeafItems<Number> single_relation_items(const NodeData& data) {
  const BoundAtom& atom = data.body.atoms[0];
  LeafItems<Number> items{.equal_gains = !atom.weights};
  items.list.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row)
    items.list.push_back({atom.weight<Number>(row), data.context(0, row), atom.tuple(row)});
  return items;
}

/// Step 3: a join key with m <= r rows on its two sides gives m items, each of gain r. There can be millions,
/// so a counting sort writes each item straight to its place, by falling gain.
template <class Number>
LeafItems<Number> two_relation_items(const NodeData& data, const Ear& ear) {
  const std::array<std::uint32_t, 2> atoms{ear.atom, ear.parent};
  const std::array<const std::vector<KeyId>*, 2> keys{&ear.keys, &ear.parent_keys};
  const auto for_both_sides = [&](const auto& job) {
    run_both(ear.keys.size() + ear.parent_keys.size(), [&] { job(0); }, [&] { job(1); });
  };
  std::array<std::vector<Row>, 2> gains;  // For each side, the gain of each key.
  for_both_sides([&](int side) { gains[side] = rows_by_key(*keys[1 - side], ear.key_count); });
  const Row most = std::max(std::ranges::max(gains[0]), std::ranges::max(gains[1]));
  // For each side and gain, first the number of its items, and then the place of the next one in the list.
  std::array<std::vector<Row>, 2> places{std::vector<Row>(most + 1), std::vector<Row>(most + 1)};
  for (KeyId key = 0; key < ear.key_count; ++key) {
    // Only the side that gains more gives items. Their number is the other side's gain, which is set to 0.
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
  LeafItems<Number> items{.list = std::vector<LeafItem<Number>>(count + kSpare + 1)};
  for_both_sides([&](int side) {
    const BoundAtom& atom = data.body.atoms[atoms[side]];
    for_each_by_key(*keys[side], gains[side], [&](Row row, Row gain) {
      Row& place = places[side][gain];
      items.list[place] = {gain, data.context(atoms[side], row), atom.tuple(row)};
      place += gain != 0 ? 1 : 0;
    });
  });
  items.list.resize(count);
  return items;
}

/// Step 4: the pivot's tuples partition the answers, and any other tuple's answers lie within one part. So
/// each tuple of the pivot is an item.
template <class Number, class Counted>
LeafItems<Number> pivot_items(const NodeData& data, std::size_t pivot,
                              const std::vector<Counted>& answers_through) {
  const BoundAtom& atom = data.body.atoms[pivot];
  LeafItems<Number> items;
  items.list.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row) {
    if (answers_through[row] == 0) continue;
    items.list.push_back(
        {static_cast<Number>(answers_through[row]), data.context(pivot, row), atom.tuple(row)});
  }
  return items;
}

/// The items of a projection in which the pivot has no attribute left: each of its tuples, with the distinct
/// answers through it.
template <class Number>
LeafItems<Number> vacuum_items(const NodeData& data, std::size_t pivot, const Control& control) {
  Body body = data.body;
  for (const VariableId variable : body.atoms[pivot].variables) body.head.push_back({.variable = variable});
  Body answers = project_to_head(std::move(body), control);
  answers.atoms.push_back(data.body.atoms[pivot]);
  answers.atoms.back().weights = nullptr;
  return pivot_items<Number>(data, pivot,
                             matches_through<Number>(answers, plan_join(answers), control).back());
}

/// The items under Loss::Any where each context of `split` has one answer, which its cheapest tuple removes.
template <class Number>
LeafItems<Number> any_tuple_items(const NodeData& data, const NodeData& split, const Instance& instance) {
  LeafItems<Number> items{.list = std::vector<LeafItem<Number>>(split.context_count), .equal_gains = true};
  for (std::size_t i = 0; i < data.body.atoms.size(); ++i) {
    const BoundAtom& atom = data.body.atoms[i];
    for (Row row = 0; row < atom.size; ++row) {
      LeafItem<Number>& item = items.list[split.context(i, row)];
      if (item.gain == 0 || instance.cost(atom.tuple(row)) < instance.cost(item.id))
        item = {1, data.context(i, row), atom.tuple(row)};
    }
  }
  return items;
}

/// The items where each context of `split` has one answer, which a minimum cut removes.
template <class Number>
LeafItems<Number> cut_items(const NodeData& data, const NodeData& split, const std::vector<LinePlace>& line,
                            const Instance& instance, const Control& control) {
  LeafItems<Number> items{.list = std::vector<LeafItem<Number>>(split.context_count),
                          .equal_gains = !is_weighted(data.body),
                          .bundles = minimum_cuts(split, line, instance, control)};
  for (Row row = 0; row < data.body.atoms[0].size; ++row) {
    items.list[split.context(0, row)] = {1, data.context(0, row), split.context(0, row)};
  }
  for (std::size_t i = 0; i < data.body.atoms.size(); ++i) {
    const BoundAtom& atom = data.body.atoms[i];
    if (!atom.weights) continue;
    for (Row row = 0; row < atom.size; ++row)
      items.list[split.context(i, row)].gain *= atom.weight<Number>(row);
  }
  return items;
}

}  // namespace delprop
