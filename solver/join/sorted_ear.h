// An atom that one comparison ties to its parent is still an ear: sorted by key and rank, its message is a
// running sum.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solver/join/keys.h"

namespace delprop {

struct SortedEar {
  Body rest;  ///< Without the ear and its comparison.
  std::size_t atom = 0;
  std::size_t parent = 0;                     ///< In `rest`.
  Comparator comparator = Comparator::Equal;  ///< The ear's value stands on its left.
  /// A slot is a join key and a rank, in that order.
  std::vector<KeyId> slot_keys;
  std::vector<Row> slots;
  std::vector<Row> parent_slots;

  /// For each row of the other side, the weight of the rows of this side that it joins.
  template <class Number>
  std::vector<Number> send(std::span<const Number> weights, bool from_ear) const {
    const std::vector<Row>& from = from_ear ? slots : parent_slots;
    std::vector<Number> own(slot_keys.size());
    for (Row row = 0; row < from.size(); ++row) own[from[row]] += weights[row];
    std::vector<Number> sums = compare(0, comparator, 0) ? own : std::vector<Number>(own.size());
    for (const bool rising : {true, false}) {
      if (!(rising == from_ear ? compare(0, comparator, 1) : compare(1, comparator, 0))) continue;
      Number passed = 0;
      for (std::size_t step = 1; step < own.size(); ++step) {
        const std::size_t slot = rising ? step : own.size() - 1 - step;
        const std::size_t before = rising ? slot - 1 : slot + 1;
        passed = slot_keys[slot] == slot_keys[before] ? passed + own[before] : Number{0};
        sums[slot] += passed;
      }
    }
    std::vector<Number> sent;
    for (const Row slot : from_ear ? parent_slots : slots) sent.push_back(sums[slot]);
    return sent;
  }
};

/// An atom that meets the rest only inside one other atom, by its variables and by at most one comparison.
std::optional<SortedEar> pluck_sorted_ear(const Body& core);

}  // namespace delprop
