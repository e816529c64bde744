// Exact arithmetic on decimals, division included.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>

#include "base/decimal.h"

namespace delprop {

/// top / bottom, never reduced: an expression is short, and most divide nothing.
struct Ratio {
  Decimal top;
  Count bottom = 1;  ///< Positive.

  int sign() const { return top.units.sign(); }
  /// The ratio rounded towards zero.
  Count whole_part() const { return top.scaled_to(0) / bottom; }

  Ratio operator-() const { return {{-top.units, top.decimals}, bottom}; }
  friend Ratio operator+(const Ratio& a, const Ratio& b) {
    const int places = std::max(a.top.decimals, b.top.decimals);
    return {{a.top.scaled_to(places) * b.bottom + b.top.scaled_to(places) * a.bottom, places},
            a.bottom * b.bottom};
  }
  friend Ratio operator*(const Ratio& a, const Ratio& b) {
    return {{a.top.units * b.top.units, a.top.decimals + b.top.decimals}, a.bottom * b.bottom};
  }
  Ratio inverse() const {
    assert(sign() != 0);
    return {{Decimal{bottom}.scaled_to(top.decimals) * sign()}, abs(top.units)};
  }

  friend bool operator==(const Ratio& a, const Ratio& b) { return (a + -b).sign() == 0; }
  friend std::strong_ordering operator<=>(const Ratio& a, const Ratio& b) { return (a + -b).sign() <=> 0; }
};

}  // namespace delprop
