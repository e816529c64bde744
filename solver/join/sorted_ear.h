// Message passing across one comparison, by prefix sums. An atom that a comparison such as `a < c` ties to
// its parent can still be treated as an ear (see plan.h): with the rows of both sorted by join key and then
// by the rank of the compared value, the message is a running sum.
#pragma once

#include <cassert>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solver/join/keys.h"

namespace delprop {

struct SortedEar {
  Body rest;                                  ///< The body without the ear and its comparison.
  std::size_t atom = 0;                       ///< The ear's index in the original body.
  std::size_t parent = 0;                     ///< The parent's index in `rest`.
  Comparator comparator = Comparator::Equal;  ///< The ear's value stands on its left.
  /// The join key of each slot. A slot is a distinct pair of a join key and a rank, and slots are sorted.
  std::vector<KeyId> slot_keys;
  std::vector<Row> slots;         ///< The slot of each of the ear's rows.
  std::vector<Row> parent_slots;  ///< The slot of each of the parent's rows.

  /// Sends a message from the ear to the parent, or the other way. Given the weights of the sender's rows,
  /// returns for each row of the receiver the total weight of the rows that it joins.
  template <class Number>
  std::vector<Number> send(std::span<const Number> weights, bool from_ear) const {
    const std::vector<Row>& from = from_ear ? slots : parent_slots;
    assert(weights.size() == from.size());
    std::vector<Number> own(slot_keys.size());
    for (Row row = 0; row < from.size(); ++row) own[from[row]] += weights[row];
    std::vector<Number> sums = compare(0, comparator, 0) ? own : std::vector<Number>(own.size());
    for (const bool rising : {true, false}) {
      // A rising pass adds the sender's lower ranks to each slot, and a falling pass its higher ranks.
      const bool ear_is_lower = rising == from_ear;
      const bool holds = ear_is_lower ? compare(0, comparator, 1) : compare(1, comparator, 0);
      if (!holds) continue;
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

/// Finds an atom that meets the rest of the core only inside one other atom, through shared variables and at
/// most one comparison.
std::optional<SortedEar> find_sorted_ear(const Body& core);

}  // namespace delprop
