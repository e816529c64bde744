#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace delprop {

/// Union-find with path halving. The representative of a set is its least member.
class DisjointSets {
 public:
  /// Adds `count` sets of one member each, numbered consecutively, and returns the first new member.
  std::uint32_t add(std::size_t count) {
    const auto first = static_cast<std::uint32_t>(parents_.size());
    parents_.resize(first + count);
    std::iota(parents_.begin() + first, parents_.end(), first);
    return first;
  }

  /// The representative of the member's set.
  std::uint32_t find(std::uint32_t member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }

  void unite(std::uint32_t one, std::uint32_t other) {
    one = find(one);
    other = find(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace delprop
