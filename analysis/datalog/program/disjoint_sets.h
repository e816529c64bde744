#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace delprop {

/// The least member of a set leads it.
class DisjointSets {
 public:
  /// Adds sets of one member each, and returns the first.
  std::uint32_t add(std::size_t count) {
    const auto first = static_cast<std::uint32_t>(parents_.size());
    parents_.resize(first + count);
    std::iota(parents_.begin() + first, parents_.end(), first);
    return first;
  }

  std::uint32_t leader(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void unite(std::uint32_t one, std::uint32_t other) {
    one = leader(one);
    other = leader(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace delprop
