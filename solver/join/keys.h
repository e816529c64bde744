#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "solver/join/body.h"

namespace delprop {

using KeyId = std::uint32_t;
inline constexpr KeyId kNoKey = std::numeric_limits<KeyId>::max();

/// Dense numbers for the values that some variables take, in the order the first atom shows them.
struct Keys {
  KeyId count = 0;
  /// For each atom, the key of each row; kNoKey where the first atom has no such row.
  std::vector<std::vector<KeyId>> of_rows;
};

/// Numbers the distinct values that `variables` take in the first atom, and looks up the rows of the other
/// atoms. Every atom must have all the variables. With no variables, every row has key 0.
Keys number_keys(const std::vector<const BoundAtom*>& atoms, const std::vector<VariableId>& variables);

/// For each key, the first row of the first atom that has it.
std::vector<Row> first_rows(const Keys& keys);

/// The variables that both atoms have.
std::vector<VariableId> shared_variables(const BoundAtom& left, const BoundAtom& right);

/// Calls visit(row, by_key[keys[row]]) for each row. It fetches ahead, since the table may outgrow the cache.
template <class Table, class Visit>
void for_each_by_key(std::span<const KeyId> keys, Table& by_key, const Visit& visit) {
  constexpr std::size_t kAhead = 64;
  const auto entries = by_key.data();
  for (Row row = 0; row < keys.size(); ++row) {
    if (row + kAhead < keys.size()) __builtin_prefetch(entries + keys[row + kAhead]);
    visit(row, entries[keys[row]]);
  }
}

/// How many rows have each key. Every key must be below `count`.
std::vector<Row> rows_by_key(const std::vector<KeyId>& keys, KeyId count);

/// Numbers sorted into groups. Group g is the part of `members` from starts[g] up to starts[g + 1].
struct Grouping {
  std::vector<std::uint32_t> starts;
  std::vector<std::uint32_t> members;

  std::span<const std::uint32_t> of(KeyId group) const {
    return std::span(members).subspan(starts[group], starts[group + 1] - starts[group]);
  }
};

/// Puts each index i into group `groups[i]`, which must be below `count`. Each group is in ascending order.
Grouping group_by(const std::vector<KeyId>& groups, KeyId count);

}  // namespace delprop
