#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "base/count.h"

namespace delprop {

/// An exact number: units / 10^decimals.
struct Decimal {
  Count units;
  int decimals = 0;

  /// Reads an optional sign, digits with an optional point, and an exponent of at most 4,000.
  static std::optional<Decimal> parse(std::string_view text);
  /// The number in units of 10^-places, rounded towards zero.
  Count scaled_to(int places) const;
  /// The number rounded to `digits` significant digits, with halves away from zero.
  Decimal rounded(int digits) const;
  /// The number written without an exponent or trailing zeros, so that equal numbers have equal texts.
  std::string text() const;

  friend Decimal operator+(const Decimal& left, const Decimal& right);
  friend Decimal operator-(const Decimal& left, const Decimal& right) {
    return left + Decimal{-right.units, right.decimals};
  }
  friend std::strong_ordering operator<=>(const Decimal& left, const Decimal& right);
  friend bool operator==(const Decimal& left, const Decimal& right) { return std::is_eq(left <=> right); }
};

}  // namespace delprop
