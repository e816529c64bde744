#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/hash_index.h"

namespace delprop {

using List = std::span<const std::uint32_t>;

std::uint32_t hash_of(List list);

/// Many short lists of numbers, in one array.
class Lists {
 public:
  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  /// The total length of all the lists.
  std::size_t cells() const { return items_.size(); }
  /// This is called in every inner loop, yet is too large for GCC to inline unasked.
  [[gnu::always_inline]] List operator[](std::size_t at) const {
    return {items_.data() + starts_[at], items_.data() + starts_[at + 1]};
  }

  void add(List list) {
    for (const std::uint32_t item : list) items_.push_back(item);
    starts_.push_back(static_cast<std::uint32_t>(items_.size()));
  }
  void clear() {
    starts_.resize(1);
    items_.clear();
  }
  /// For each number below `count`, the indices of the lists that hold it, ascending. Every item must be
  /// below `count`. Calls pace() once for each list, so that the caller can stop the work.
  template <class Pace>
  Lists transposed(std::uint32_t count, const Pace& pace) const {
    Lists holders;
    holders.starts_.assign(count + 2, 0);
    holders.items_.resize(items_.size());
    for (const std::uint32_t item : items_) ++holders.starts_[item + 2];
    for (std::uint32_t item = 2; item < count + 2; ++item) holders.starts_[item] += holders.starts_[item - 1];
    for (std::uint32_t at = 0; at < size(); ++at) {
      pace();
      for (const std::uint32_t item : (*this)[at]) holders.items_[holders.starts_[item + 1]++] = at;
    }
    holders.starts_.pop_back();
    return holders;
  }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<std::uint32_t> items_;
};

/// Gives each distinct list a number, counting from 0 in the order in which they first come.
class ListIndex {
 public:
  std::uint32_t number(List list);
  std::uint32_t size() const { return lists_.size(); }
  Lists take_lists() &&;

 private:
  Lists lists_;
  HashIndex index_;
};

}  // namespace delprop
