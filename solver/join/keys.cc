// Keys are numbered one variable at a time. A row's key so far and its next value are packed into one
// integer, its code, and each new code gets the next free key.
#include "solver/join/keys.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>

#include "base/hash_index.h"
#include "base/parallel.h"

namespace delprop {
namespace {

constexpr Row kPrefetchDistance = 64;
constexpr std::uint64_t kNoCode = std::numeric_limits<std::uint64_t>::max();

/// Maps a column's value ids onto a short range from 0. The ids lie in two clusters: small integers from 0,
/// and all other values from 2^31 up.
class ValueRange {
 public:
  explicit ValueRange(const std::vector<ValueId>& column) {
    ValueId lowest = kNullValue;
    ValueId highest = 0;
    // With the top bit flipped, the inner ends of the two clusters are the extremes.
    ValueId lowest_flipped = kNullValue;
    ValueId highest_flipped = 0;
    for (const ValueId value : column) {
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
      lowest_flipped = std::min(lowest_flipped, value ^ kTopBit);
      highest_flipped = std::max(highest_flipped, value ^ kTopBit);
    }
    if (column.empty()) return;
    if (lowest < kTopBit) clusters_[0] = {lowest, (highest_flipped ^ kTopBit) - lowest + 1, 0};
    if (highest >= kTopBit) {
      const ValueId first = lowest_flipped ^ kTopBit;
      clusters_[1] = {first, highest - first + 1, clusters_[0].size};
    }
  }

  std::uint64_t size() const { return std::uint64_t{clusters_[0].size} + clusters_[1].size; }

  /// The value's position, which is below size(), or kNoCode for a value outside the range.
  std::uint64_t place(ValueId value) const {
    const Cluster& cluster = clusters_[value >> 31];
    const ValueId offset = value - cluster.first;
    return offset < cluster.size ? std::uint64_t{offset} + cluster.start : kNoCode;
  }

 private:
  static constexpr ValueId kTopBit = ValueId{1} << 31;
  struct Cluster {
    ValueId first = 0;
    ValueId size = 0;
    ValueId start = 0;
  };
  std::array<Cluster, 2> clusters_{};
};

/// Numbers codes with an array that has an entry for every possible code.
class DirectNumbering {
 public:
  explicit DirectNumbering(std::uint64_t codes) : keys_(codes, kNoKey) {}

  KeyId count() const { return count_; }
  void prefetch(std::uint64_t code) const { __builtin_prefetch(&keys_[code]); }
  KeyId find(std::uint64_t code) const { return keys_[code]; }
  KeyId add(std::uint64_t code) {
    KeyId& key = keys_[code];
    const bool fresh = key == kNoKey;
    key = fresh ? count_ : key;
    count_ += fresh ? 1 : 0;
    return key;
  }

 private:
  std::vector<KeyId> keys_;
  KeyId count_ = 0;
};

/// Numbers codes with a hash table. hash_integer tells apart codes that have the same high 32 bits, so only
/// those bits are stored, and only if they can differ.
class HashedNumbering {
 public:
  explicit HashedNumbering(std::uint64_t codes) : wide_(codes >> 32 != 0) {}

  KeyId count() const { return count_; }
  void prefetch(std::uint64_t code) const { index_.prefetch(hash_integer(code)); }
  KeyId find(std::uint64_t code) const {
    return index_.find(hash_integer(code), [&](KeyId key) { return has(key, code); }).value_or(kNoKey);
  }
  KeyId add(std::uint64_t code) {
    if (count_ % kBatch == 0) index_.reserve_more(kBatch);
    const KeyId key = index_.insert(hash_integer(code), count_, [&](KeyId old) { return has(old, code); });
    if (key < count_) return key;
    if (wide_) high_halves_.push_back(code >> 32);
    return count_++;
  }

 private:
  static constexpr KeyId kBatch = 32;

  bool has(KeyId key, std::uint64_t code) const { return !wide_ || high_halves_[key] == code >> 32; }

  bool wide_;
  HashIndex index_;
  std::vector<std::uint32_t> high_halves_;
  KeyId count_ = 0;
};

/// Splits the keys by the values of one more variable.
template <class Numbering>
void refine(Keys& keys, const std::vector<const BoundAtom*>& atoms, VariableId variable,
            const ValueRange& range, Numbering numbering) {
  const auto renumber = [&](std::size_t atom, std::size_t begin, std::size_t end, const auto& key_of) {
    KeyId* const row_keys = keys.of_rows[atom].data();
    const ValueId* const values = atoms[atom]->column(variable).data();
    const auto code_of = [=, width = range.size()](std::size_t row) {
      const std::uint64_t place = range.place(values[row]);
      return place == kNoCode || row_keys[row] == kNoKey ? kNoCode : row_keys[row] * width + place;
    };
    for (std::size_t row = begin; row < end; ++row) {
      if (row + kPrefetchDistance < end) {
        const std::uint64_t ahead = code_of(row + kPrefetchDistance);
        if (ahead != kNoCode) numbering.prefetch(ahead);
      }
      const std::uint64_t code = code_of(row);
      row_keys[row] = code == kNoCode ? kNoKey : key_of(code);
    }
  };
  renumber(0, 0, atoms[0]->size, [&](std::uint64_t code) { return numbering.add(code); });
  for (std::size_t atom = 1; atom < atoms.size(); ++atom) {
    for_both_halves(atoms[atom]->size, [&](std::size_t begin, std::size_t end) {
      renumber(atom, begin, end, [&](std::uint64_t code) { return numbering.find(code); });
    });
  }
  keys.count = numbering.count();
}

}  // namespace

Keys number_keys(const std::vector<const BoundAtom*>& atoms, const std::vector<VariableId>& variables) {
  assert(!atoms.empty());
  Keys keys{.count = 1};
  std::uint64_t rows = 0;
  for (const BoundAtom* atom : atoms) {
    keys.of_rows.emplace_back(atom->size, 0);
    rows += atom->size;
  }
  for (const VariableId variable : variables) {
    const ValueRange range(atoms[0]->column(variable));
    const std::uint64_t codes = keys.count * range.size();
    // A direct table is quicker, and at this size no larger than a hash table could grow.
    if (codes <= 5 * rows + 1024) {
      refine(keys, atoms, variable, range, DirectNumbering(codes));
    } else {
      refine(keys, atoms, variable, range, HashedNumbering(codes));
    }
  }
  return keys;
}

std::vector<Row> first_rows(const Keys& keys) {
  std::vector<Row> rows;
  rows.reserve(keys.count);
  for (Row row = 0; row < keys.of_rows[0].size(); ++row) {
    if (keys.of_rows[0][row] == rows.size()) rows.push_back(row);
  }
  return rows;
}

std::vector<Row> rows_by_key(const std::vector<KeyId>& keys, KeyId count) {
  std::vector<Row> rows(count);
  for_each_by_key(keys, rows, [](Row /*row*/, Row& with_key) { ++with_key; });
  return rows;
}

std::vector<VariableId> shared_variables(const BoundAtom& left, const BoundAtom& right) {
  std::vector<VariableId> shared;
  for (const VariableId variable : left.variables) {
    if (right.has(variable)) shared.push_back(variable);
  }
  return shared;
}

Grouping group_by(const std::vector<KeyId>& groups, KeyId count) {
  Grouping grouping{std::vector<std::uint32_t>(count + 1), std::vector<std::uint32_t>(groups.size())};
  for (const KeyId group : groups) ++grouping.starts[group];
  std::partial_sum(grouping.starts.begin(), grouping.starts.end(), grouping.starts.begin());
  for (auto i = static_cast<std::uint32_t>(groups.size()); i-- > 0;) {
    grouping.members[--grouping.starts[groups[i]]] = i;
  }
  return grouping;
}

}  // namespace delprop
