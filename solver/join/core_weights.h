// Counting in the core of a join, where messages alone cannot.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "solver/join/contraction.h"
#include "solver/join/counting.h"
#include "solver/join/matches.h"

namespace delprop {

/// For each atom, the weights of its rows. A match weighs the product of its rows' weights.
template <class Number>
using RowWeights = std::vector<std::span<const Number>>;

template <class Number>
RowCounts<Number> completions_by_listing(const Body& core, const RowWeights<Number>& weights,
                                         const Control& control) {
  RowCounts<Number> outside;
  for (const BoundAtom& atom : core.atoms) outside.emplace_back(atom.size);
  const std::size_t width = core.atoms.size();
  std::vector<Number> sums(width);
  std::vector<Number> before(width + 1, 1);
  for_each_block(core, control, [&](std::span<const std::span<const Row>> block) {
    for (std::size_t i = 0; i < width; ++i) {
      sums[i] = 0;
      for (const Row row : block[i]) sums[i] += weights[i][row];
      before[i + 1] = before[i] * sums[i];
    }
    Number after = 1;
    for (std::size_t i = width; i-- > 0;) {
      const Number others = before[i] * after;
      for (const Row row : block[i]) outside[i][row] += others;
      after *= sums[i];
    }
    return true;
  });
  return outside;
}

/// For each row, the weight of the ways to complete it to a match.
template <class Number>
RowCounts<Number> completions(const Body& core, RowWeights<Number> weights, const Control& control) {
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
