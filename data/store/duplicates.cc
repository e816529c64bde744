// Most tables have few equal rows or none, so cheap tests come first: a sorted column, a column of distinct
// values, then a Bloom filter that fits the cache. Only the rows that it suspects go into a hash table.
#include "data/store/duplicates.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>

#include "base/hash_index.h"

namespace delprop::data {
namespace {

using Columns = std::vector<std::vector<ValueId>>;

constexpr Row kGroup = 256;
using Hashes = std::array<std::uint64_t, kGroup>;

bool equal_rows(const Columns& columns, Row left, Row right) {
  for (const auto& column : columns) {
    if (column[left] != column[right]) return false;
  }
  return true;
}

/// Returns true if a cheap test shows that the values are distinct. False proves nothing.
bool has_distinct_values(const std::vector<ValueId>& column) {
  if (std::ranges::adjacent_find(column, std::greater_equal()) == column.end()) return true;
  constexpr std::uint64_t kBitsPerRow = 32;
  // A repeat among the first values saves looking at the rest.
  constexpr std::size_t kFirstValues = 4096;
  std::vector<ValueId> first(column.begin(), column.begin() + std::min(column.size(), kFirstValues));
  std::ranges::sort(first);
  if (std::ranges::adjacent_find(first) != first.end()) return false;
  const auto [least, most] = std::ranges::minmax(column);
  if (most - least > kBitsPerRow * column.size()) return false;
  std::vector<bool> seen(std::size_t{most - least} + 1);
  for (const ValueId value : column) {
    if (seen[value - least]) return false;
    seen[value - least] = true;
  }
  return true;
}

/// Finds the duplicates if `key` ascends in short runs of equal values, so that equal rows are near each
/// other. Otherwise returns nothing. Each Duplicate's `tuple` is the first row that equals it.
std::optional<std::vector<Duplicate>> find_within_runs(const Columns& columns,
                                                       const std::vector<ValueId>& key) {
  constexpr Row kLongestRun = 32;
  if (!std::ranges::is_sorted(key)) return std::nullopt;
  std::vector<Duplicate> found;
  Row start = 0;
  for (Row row = 1; row < key.size(); ++row) {
    if (key[row] != key[start]) start = row;
    if (row - start > kLongestRun) return std::nullopt;
    for (Row earlier = start; earlier < row; ++earlier) {
      if (!equal_rows(columns, earlier, row)) continue;
      found.push_back({row, earlier});
      break;
    }
  }
  return found;
}

std::uint64_t mix(std::uint64_t bits) {
  bits *= 0x9e3779b97f4a7c15;
  return (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93;
}

/// Hashes the group of rows from `first`, and returns its size.
Row hash_group(const Columns& columns, Row first, Row rows, Hashes& hashes) {
  const Row count = std::min(kGroup, rows - first);
  hashes.fill(0);
  for (std::size_t at = 0; at < columns.size(); at += 2) {
    const ValueId* low = &columns[at][first];
    const ValueId* high = &columns[std::min(at + 1, columns.size() - 1)][first];
    for (Row i = 0; i < count; ++i) hashes[i] = mix(hashes[i] ^ low[i] ^ (std::uint64_t{high[i]} << 32));
  }
  return count;
}

/// A blocked Bloom filter: each hash sets four bits of one word, so a look-up misses the cache at most once.
class BloomFilter {
 public:
  explicit BloomFilter(std::size_t items) : words_(items / 4 + 1) {}

  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&words_[word_of(hash)]); }
  bool may_hold(std::uint64_t hash) const { return (~words_[word_of(hash)] & bits_of(hash)) == 0; }
  void add(std::uint64_t hash) { words_[word_of(hash)] |= bits_of(hash); }

 private:
  std::size_t word_of(std::uint64_t hash) const { return ((hash >> 32) * words_.size()) >> 32; }
  static std::uint64_t bits_of(std::uint64_t hash) {
    const auto bit = [hash](int shift) { return std::uint64_t{1} << ((hash >> shift) & 63); };
    return bit(8) | bit(14) | bit(20) | bit(26);
  }

  std::vector<std::uint64_t> words_;
};

/// Returns a filter that holds the hash of every row that occurs twice, and of few others.
BloomFilter find_suspects(const Columns& columns, Row rows, const Control& control) {
  std::vector<std::uint64_t> suspects;
  {
    BloomFilter seen(rows);
    Hashes hashes;
    for (Row first = 0; first < rows; first += kGroup) {
      control.throw_if_stopped();
      const Row count = hash_group(columns, first, rows, hashes);
      for (Row i = 0; i < count; ++i) seen.prefetch(hashes[i]);
      Row kept = 0;
      for (Row i = 0; i < count; ++i) {
        const std::uint64_t hash = hashes[i];
        hashes[kept] = hash;
        kept += seen.may_hold(hash) ? 1 : 0;
        seen.add(hash);
      }
      suspects.insert(suspects.end(), hashes.begin(), hashes.begin() + kept);
    }
  }
  BloomFilter filter(suspects.size() + 4096);
  for (const std::uint64_t hash : suspects) filter.add(hash);
  return filter;
}

std::vector<Duplicate> find_by_hashing(const Columns& columns, Row rows, const Control& control) {
  const BloomFilter suspects = find_suspects(columns, rows, control);
  std::vector<Duplicate> found;
  HashIndex index;
  Hashes hashes;
  std::array<Row, kGroup> picked{};
  for (Row first = 0; first < rows; first += kGroup) {
    control.throw_if_stopped();
    const Row count = hash_group(columns, first, rows, hashes);
    Row kept = 0;
    for (Row i = 0; i < count; ++i) {
      picked[kept] = i;
      kept += suspects.may_hold(hashes[i]) ? 1 : 0;
    }
    index.reserve_more(kept);
    for (Row i = 0; i < kept; ++i) index.prefetch(hashes[picked[i]] >> 32);
    for (Row i = 0; i < kept; ++i) {
      const Row row = first + picked[i];
      const Row earliest = index.insert(hashes[picked[i]] >> 32, row,
                                        [&](Row other) { return equal_rows(columns, other, row); });
      if (earliest != row) found.push_back({row, earliest});
    }
  }
  return found;
}

std::vector<Duplicate> find_duplicates(const Columns& columns, Row rows, const Control& control) {
  if (rows < 2 || std::ranges::any_of(columns, has_distinct_values)) return {};
  for (const auto& column : columns) {
    if (auto found = find_within_runs(columns, column)) return std::move(*found);
  }
  return find_by_hashing(columns, rows, control);
}

/// Turns each Duplicate's first row into that row's place once the duplicates are gone.
void renumber(std::vector<Duplicate>& duplicates, Row rows) {
  std::vector<std::uint64_t> removed(rows / 64 + 1);
  for (const Duplicate& duplicate : duplicates)
    removed[duplicate.row / 64] |= std::uint64_t{1} << (duplicate.row % 64);
  std::vector<Row> before(removed.size());
  for (std::size_t word = 1; word < removed.size(); ++word) {
    before[word] = before[word - 1] + std::popcount(removed[word - 1]);
  }
  for (Duplicate& duplicate : duplicates) {
    const Row word = duplicate.tuple / 64;
    duplicate.tuple -=
        before[word] + std::popcount(removed[word] & ((std::uint64_t{1} << (duplicate.tuple % 64)) - 1));
  }
}

/// Removes the duplicate rows from the column.
void close_gaps(std::vector<ValueId>& column, const std::vector<Duplicate>& duplicates) {
  assert(!duplicates.empty());
  auto kept = column.begin() + duplicates.front().row;
  for (std::size_t i = 0; i < duplicates.size(); ++i) {
    const std::size_t end = i + 1 < duplicates.size() ? duplicates[i + 1].row : column.size();
    kept = std::copy(column.begin() + duplicates[i].row + 1, column.begin() + end, kept);
  }
  column.erase(kept, column.end());
  if (column.size() < duplicates.size()) column.shrink_to_fit();
}

}  // namespace

std::vector<Duplicate> remove_duplicates(Columns& columns, Row rows, const Control& control) {
  assert(std::ranges::all_of(columns, [&](const auto& column) { return column.size() == rows; }));
  std::vector<Duplicate> duplicates = find_duplicates(columns, rows, control);
  if (duplicates.empty()) return {};
  renumber(duplicates, rows);
  for (auto& column : columns) close_gaps(column, duplicates);
  return duplicates;
}

Row first_row_of(Row tuple, const std::vector<Duplicate>& duplicates) {
  // The i-th duplicate has row - i tuples before it.
  const auto after = std::ranges::partition_point(duplicates, [&](const Duplicate& duplicate) {
    return duplicate.row - (&duplicate - duplicates.data()) <= tuple;
  });
  return tuple + static_cast<Row>(after - duplicates.begin());
}

}  // namespace delprop::data
