#pragma once

#include <cstdint>

namespace delprop {

/// A 64-bit, non-cryptographic hash of a sequence of numbers. It shows whether the inputs of a cached result
/// have changed.
class Fingerprint {
 public:
  void add(std::uint64_t number) {
    value_ = (value_ ^ number) * 0xBF58476D1CE4E5B9U + 0x9E3779B97F4A7C15U;
    value_ = (value_ ^ (value_ >> 29U)) * 0x94D049BB133111EBU;
    value_ ^= value_ >> 32U;
  }
  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0x2545F4914F6CDD1DU;
};

}  // namespace delprop
