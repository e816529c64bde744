#pragma once

#include <cstddef>
#include <cstdint>

#include "base/hash_index.h"
#include "base/types.h"

namespace delprop {

/// A hash under which numbers with the same high 32 bits never collide.
inline std::uint32_t hash_integer(std::uint64_t number) {
  constexpr std::uint32_t kGoldenRatio = 0x9E3779B1;
  const auto mixed = static_cast<std::uint32_t>(number + (number >> 32) * 0x85EBCA6B) * kGoldenRatio;
  return (mixed ^ (mixed >> 16)) * kGoldenRatio;
}

using Rank = std::uint32_t;
inline constexpr Rank kNoRank = kNullValue;

/// Maps each value of one side of a comparison to its rank in the sorted values of both sides, or to kNoRank.
class Ranks {
 public:
  explicit Ranks(std::size_t values) { index_.reserve_more(values); }

  void set(ValueId value, Rank rank) { index_.insert(hash_integer(value), rank, is_same); }
  Rank operator()(ValueId value) const { return index_.find(hash_integer(value), is_same).value_or(kNoRank); }

 private:
  /// hash_integer is one to one on value ids, so an equal hash means an equal value.
  static bool is_same(Rank /*rank*/) { return true; }

  HashIndex index_;
};

}  // namespace delprop
