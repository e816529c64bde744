#include "base/decimal.h"

#include <algorithm>
#include <cassert>
#include <charconv>

namespace delprop {
namespace {

constexpr int kMostExponent = 4000;

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = take_sign(text);
  int exponent = 0;
  if (const std::size_t at = text.find_first_of("eE"); at != std::string_view::npos) {
    std::string_view power = text.substr(at + 1);
    const bool shrinks = take_sign(power);
    if (!is_digits(power) || std::from_chars(power.begin(), power.end(), exponent).ec != std::errc() ||
        exponent > kMostExponent) {
      return std::nullopt;
    }
    if (shrinks) exponent = -exponent;
    text = text.substr(0, at);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<int>(digits.size() - point);
  }
  if (!is_digits(digits)) return std::nullopt;
  digits.append(std::max(exponent, 0), '0');
  // Boost reads a leading zero as octal.
  digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
  const Count units(digits);
  return Decimal{negative ? -units : units, std::max(-exponent, 0)};
}

Count Decimal::scaled_to(int places) const {
  if (places == decimals) return units;
  const Count factor = pow(Count(10), std::abs(places - decimals));
  return places > decimals ? units * factor : units / factor;
}

Decimal Decimal::rounded(int digits) const {
  assert(digits > 0);
  const int excess = static_cast<int>(abs(units).str().size()) - digits;
  const Count step = pow(Count(10), std::max(excess, 0));
  const Decimal nearest{(units + units.sign() * (step / 2)) / step * step, decimals};
  return *parse(nearest.text());  // Going through the text drops the trailing zeros.
}

std::string Decimal::text() const {
  std::string digits = abs(units).str();
  if (decimals > 0) {
    digits.insert(0, std::max(decimals + 1 - static_cast<int>(digits.size()), 0), '0');
    digits.insert(digits.size() - decimals, ".");
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
  }
  return units < 0 ? "-" + digits : digits;
}

Decimal operator+(const Decimal& left, const Decimal& right) {
  const int decimals = std::max(left.decimals, right.decimals);
  return {left.scaled_to(decimals) + right.scaled_to(decimals), decimals};
}

std::strong_ordering operator<=>(const Decimal& left, const Decimal& right) {
  const int places = std::max(left.decimals, right.decimals);
  return left.scaled_to(places).compare(right.scaled_to(places)) <=> 0;
}

}  // namespace delprop
