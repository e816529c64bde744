#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "base/count.h"

namespace delprop {

/// An array of non-negative counts of any size. It takes eight bytes for each until one exceeds 64
/// bits, and then holds them all as Count.
class Counts {
 public:
  Counts() = default;
  explicit Counts(std::vector<std::uint64_t> values) : small_(std::move(values)) {}

  std::size_t size() const { return small_.size() + wide_.size(); }
  bool empty() const { return size() == 0; }
  bool is_small() const { return wide_.empty(); }
  Count operator[](std::size_t i) const { return as<Count>(i); }
  template <class Number>
  Number as(std::size_t i) const {
    return is_small() ? static_cast<Number>(small_[i]) : static_cast<Number>(wide_[i]);
  }

  void set(std::size_t i, const Count& value) {
    if (is_small() && value <= std::numeric_limits<std::uint64_t>::max()) {
      small_[i] = static_cast<std::uint64_t>(value);
      return;
    }
    if (is_small()) wide_.assign(small_.begin(), small_.end());
    small_ = std::vector<std::uint64_t>();
    wide_[i] = value;
  }

  void add(std::size_t i, const Count& value) { set(i, as<Count>(i) + value); }
  void add(std::size_t i, std::uint64_t value) {
    if (is_small() && small_[i] + value >= value) {
      small_[i] += value;
    } else {
      add(i, Count(value));
    }
  }

  /// Multiplies entry `i` by entry `at` of `factors`.
  void multiply(std::size_t i, const Counts& factors, std::size_t at) {
    std::uint64_t product = 0;
    if (is_small() && factors.is_small() &&
        !__builtin_mul_overflow(small_[i], factors.small_[at], &product)) {
      small_[i] = product;
    } else {
      set(i, as<Count>(i) * factors[at]);
    }
  }

 private:
  std::vector<std::uint64_t> small_;
  std::vector<Count> wide_;
};

}  // namespace delprop
