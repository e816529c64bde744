// Weighted counting in the core of a join: the atoms that are left when all ears are removed (see plan.h).
// `completions` removes an atom that only a comparison ties in, or else contracts two atoms of a long cycle,
// and recurses. What neither shortens is counted by a generic join.
#pragma once

#include <algorithm>
#include <cassert>
#include <functional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/machine.h"
#include "base/parallel.h"
#include "solver/join/contraction.h"
#include "solver/join/counting.h"
#include "solver/join/generic_join.h"
#include "solver/join/sorted_ear.h"

namespace delprop {

/// For each atom, the weights of its rows. A match weighs the product of its rows' weights.
template <class Number>
using RowWeights = std::vector<std::span<const Number>>;

/// Counts the matches in one slice of a generic join. The leaf of an atom's trie is weighed once, at the
/// depth where it becomes known.
template <class Number>
class LeafCounter {
 public:
  LeafCounter(const GenericJoin& join, const RowCounts<Number>& leaf_weights, GenericJoin::Walk walk)
      : walk_(std::move(walk)), leaves_(join.depth() + 1) {
    through_.reserve(leaf_weights.size());
    for (std::size_t atom = 0; atom < leaf_weights.size(); ++atom) {
      through_.emplace_back(leaf_weights[atom].size());
      leaves_[join.leaf_depth(atom)].push_back({atom, leaf_weights[atom].data(), through_[atom].data()});
    }
  }

  /// For each leaf of each atom, the total weight of the matches through it.
  RowCounts<Number> count() && {
    descend(0, 1);
    return std::move(through_);
  }

 private:
  struct Leaves {
    std::size_t atom;
    const Number* weights;
    Number* through;
  };

  /// Returns the weight of the ways to complete the first `depth` bound variables, and credits the leaves
  /// that are known at this depth. `above` is the product of the weights of the leaves known earlier.
  Number descend(std::size_t depth, const Number& above) {
    Number weight = weigh(depth);
    if (depth + 1 < leaves_.size()) weight *= sum_below(depth, above * weight);
    credit(depth, above * weight);
    return weight;
  }

  Number sum_below(std::size_t depth, const Number& above) {
    Number sum = 0;
    if (depth + 2 < leaves_.size()) {
      walk_.for_each_value(depth, [&] {
        sum += descend(depth + 1, above);
        return true;
      });
      return sum;
    }
    // The last variable takes nearly all the time, so descend() is written out for it.
    walk_.for_each_value(depth, [&] {
      const Number weight = weigh(depth + 1);
      credit(depth + 1, above * weight);
      sum += weight;
      return true;
    });
    return sum;
  }

  Number weigh(std::size_t depth) const {
    Number weight = 1;
    for (const Leaves& leaves : leaves_[depth]) weight *= leaves.weights[walk_.leaf(leaves.atom)];
    return weight;
  }

  void credit(std::size_t depth, const Number& weight) {
    for (const Leaves& leaves : leaves_[depth]) leaves.through[walk_.leaf(leaves.atom)] += weight;
  }

  GenericJoin::Walk walk_;
  std::vector<std::vector<Leaves>> leaves_;  // For each depth, the atoms whose leaf becomes known there.
  RowCounts<Number> through_;
};

/// Computes `completions` by a generic join, on several threads.
template <class Number>
RowCounts<Number> completions_by_listing(const Body& core, const RowWeights<Number>& weights,
                                         const Control& control) {
  const GenericJoin join(core);
  RowCounts<Number> leaf_weights;
  for (std::size_t atom = 0; atom < core.atoms.size(); ++atom) {
    leaf_weights.emplace_back(join.leaf_count(atom));
    for (Row leaf = 0; leaf < join.leaf_count(atom); ++leaf) {
      for (const Row row : join.rows_of(atom, leaf)) leaf_weights[atom][leaf] += weights[atom][row];
    }
  }
  // Each slice takes as much memory as the result. Doubles get one slice only, since their rounding would
  // otherwise depend on the number of threads.
  constexpr std::size_t kMostSlices = 16;
  std::vector<RowCounts<Number>> slices(
      std::is_floating_point_v<Number> ? 1 : join.slices(std::min(usable_threads(), kMostSlices)));
  run_in_parallel(slices.size(), [&](std::size_t slice) {
    slices[slice] = LeafCounter<Number>(join, leaf_weights, {join, control, slice, slices.size()}).count();
  });
  RowCounts<Number> outside;
  for (std::size_t atom = 0; atom < core.atoms.size(); ++atom) {
    outside.emplace_back(core.atoms[atom].size);
    for (Row leaf = 0; leaf < join.leaf_count(atom); ++leaf) {
      if (leaf_weights[atom][leaf] == 0) continue;
      Number through = 0;
      for (const RowCounts<Number>& slice : slices) through += slice[atom][leaf];
      for (const Row row : join.rows_of(atom, leaf)) outside[atom][row] = through / leaf_weights[atom][leaf];
    }
  }
  return outside;
}

template <class Number>
RowCounts<Number> completions(const Body& core, RowWeights<Number> weights, const Control& control);

/// Computes `completions` by sending the ear's weights to its parent, recursing on the other atoms, and
/// sending the result back to the ear.
template <class Number>
RowCounts<Number> completions_by_sorting(const SortedEar& ear, RowWeights<Number> weights,
                                         const Control& control) {
  const std::vector<Number> below = ear.send(weights[ear.atom], true);
  weights.erase(weights.begin() + ear.atom);
  const std::span<const Number> own = weights[ear.parent];
  std::vector<Number> scaled(own.size());
  std::ranges::transform(own, below, scaled.begin(), std::multiplies<>());
  weights[ear.parent] = scaled;

  RowCounts<Number> outside = completions(ear.rest, std::move(weights), control);
  std::vector<Number>& around = outside[ear.parent];
  std::ranges::transform(own, around, scaled.begin(), std::multiplies<>());
  std::ranges::transform(below, around, around.begin(), std::multiplies<>());
  outside.insert(outside.begin() + ear.atom, ear.send<Number>(scaled, false));
  return outside;
}

/// For each row, the total weight of the ways to complete it to a match, not counting the row's own weight.
/// The entry of a row that weighs 0 is unspecified.
template <class Number>
RowCounts<Number> completions(const Body& core, RowWeights<Number> weights, const Control& control) {
  assert(weights.size() == core.atoms.size());
  if (const auto ear = find_sorted_ear(core))
    return completions_by_sorting(*ear, std::move(weights), control);
  const std::optional<Contraction> merge = contract(core, control);
  if (!merge) return completions_by_listing(core, weights, control);
  const auto& [shorter, left, right, left_rows, right_rows, merged_rows] = *merge;
  const std::span<const Number> left_weights = weights[left];
  const std::span<const Number> right_weights = weights[right];
  std::vector<Number> merged(shorter.atoms.back().size);
  for (std::size_t i = 0; i < merged_rows.size(); ++i) {
    merged[merged_rows[i]] += left_weights[left_rows[i]] * right_weights[right_rows[i]];
  }
  weights.erase(weights.begin() + right);
  weights.erase(weights.begin() + left);
  weights.emplace_back(merged);

  RowCounts<Number> outside = completions(shorter, std::move(weights), control);
  const std::vector<Number> around = std::move(outside.back());
  outside.pop_back();
  outside.emplace(outside.begin() + left, left_weights.size());
  outside.emplace(outside.begin() + right, right_weights.size());
  for (std::size_t i = 0; i < merged_rows.size(); ++i) {
    outside[left][left_rows[i]] += right_weights[right_rows[i]] * around[merged_rows[i]];
    outside[right][right_rows[i]] += left_weights[left_rows[i]] * around[merged_rows[i]];
  }
  return outside;
}

}  // namespace delprop
