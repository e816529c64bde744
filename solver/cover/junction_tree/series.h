#pragma once

#include <array>
#include <cstddef>

namespace delprop::cover {

/// A polynomial cut off after its first terms. If term i is the probability of level i, a product is the
/// distribution of the sum of two levels.
template <std::size_t Terms>
struct Series {
  std::array<double, Terms> terms{};

  Series() = default;
  explicit Series(double constant) { terms[0] = constant; }

  Series& operator+=(const Series& other) {
#pragma GCC unroll 8
    for (std::size_t at = 0; at < Terms; ++at) terms[at] += other.terms[at];
    return *this;
  }
  Series operator*(const Series& other) const {
    Series product;
#pragma GCC unroll 8
    for (std::size_t left = 0; left < Terms; ++left) {
#pragma GCC unroll 8
      for (std::size_t right = 0; right < Terms - left; ++right) {
        product.terms[left + right] += terms[left] * other.terms[right];
      }
    }
    return product;
  }
  Series operator*(double factor) const {
    Series scaled = *this;
#pragma GCC unroll 8
    for (double& term : scaled.terms) term *= factor;
    return scaled;
  }
};

template <class Value>
inline constexpr std::size_t kTermsOf = 1;
template <std::size_t Terms>
inline constexpr std::size_t kTermsOf<Series<Terms>> = Terms;

inline double sum_of(double value) {
  return value;
}

template <std::size_t Terms>
double sum_of(const Series<Terms>& series) {
  double sum = 0;
  for (const double term : series.terms) sum += term;
  return sum;
}

}  // namespace delprop::cover
