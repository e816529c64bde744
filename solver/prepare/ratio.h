// Exact arithmetic on decimals, division included.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>

#include "base/decimal.h"

namespace delprop {

/// An exact fraction. It is never reduced, since expressions are short and most do not divide.
struct Ratio {
  Decimal numerator;
  Count denominator = 1;  ///< Always positive.

  int sign() const { return numerator.units.sign(); }
  /// The ratio rounded towards zero.
  Count whole_part() const { return numerator.scaled_to(0) / denominator; }

  Ratio operator-() const { return {{-numerator.units, numerator.decimals}, denominator}; }
  friend Ratio operator+(const Ratio& a, const Ratio& b) {
    const int places = std::max(a.numerator.decimals, b.numerator.decimals);
    return {{a.numerator.scaled_to(places) * b.denominator + b.numerator.scaled_to(places) * a.denominator,
             places},
            a.denominator * b.denominator};
  }
  friend Ratio operator*(const Ratio& a, const Ratio& b) {
    return {{a.numerator.units * b.numerator.units, a.numerator.decimals + b.numerator.decimals},
            a.denominator * b.denominator};
  }
  Ratio inverse() const {
    assert(sign() != 0);
    return {{Decimal{denominator}.scaled_to(numerator.decimals) * sign()}, abs(numerator.units)};
  }

  friend bool operator==(const Ratio& a, const Ratio& b) { return (a + -b).sign() == 0; }
  friend std::strong_ordering operator<=>(const Ratio& a, const Ratio& b) { return (a + -b).sign() <=> 0; }
};

}  // namespace delprop
