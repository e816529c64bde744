#include "analysis/model/values.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/decimal.h"

namespace delprop {
namespace {

/// The number that an IPv4 address such as "10.0.0.1" stands for.
std::uint64_t read_address(std::string_view dotted) {
  std::uint64_t address = 0;
  for (std::size_t at = 0; at < dotted.size();) {
    std::uint64_t part = 0;
    at = std::from_chars(dotted.begin() + at, dotted.end(), part).ptr - dotted.begin() + 1;
    address = (address << 8U) + part;
  }
  return address;
}

}  // namespace

std::optional<long double> read_decimal(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  long double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string plain_number(std::string_view literal) {
  if (std::ranges::count(literal, '.') == 3) return std::to_string(read_address(literal));
  const bool negative = literal.starts_with('-');
  std::string_view digits = literal.substr(negative ? 1 : 0);
  if (digits.ends_with('u')) digits.remove_suffix(1);
  int base = 10;
  if (digits.starts_with("0x")) base = 16;
  if (digits.starts_with("0b")) base = 2;
  if (base != 10) digits.remove_prefix(2);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  if (error != std::errc() || end != digits.end()) return std::string(literal);
  return (negative ? "-" : "") + std::to_string(value);
}

bool is_ordering(Comparator comparator) {
  return comparator != Comparator::Equal && comparator != Comparator::NotEqual;
}

Comparator mirrored(Comparator comparator) {
  using enum Comparator;
  constexpr std::array kMirrors{Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual};
  return kMirrors[static_cast<std::size_t>(comparator)];
}

bool satisfies(std::string_view left, Comparator comparator, std::string_view right, bool as_numbers) {
  if (!as_numbers) return compare(left, comparator, right);
  const auto left_number = read_decimal(left);
  const auto right_number = read_decimal(right);
  if (!left_number || !right_number) return false;
  if (*left_number != *right_number || left == right) return compare(*left_number, comparator, *right_number);
  // Long numbers may differ in digits that rounding has dropped.
  const auto left_exact = Decimal::parse(left);
  const auto right_exact = Decimal::parse(right);
  return left_exact && right_exact ? compare(*left_exact, comparator, *right_exact)
                                   : compare(0, comparator, 0);
}

std::string_view comparator_sign(Comparator comparator) {
  constexpr std::array<std::string_view, 6> kSigns{"=", "!=", "<", "<=", ">", ">="};
  return kSigns[static_cast<std::size_t>(comparator)];
}

std::string_view type_name(ValueType type) {
  constexpr std::array<std::string_view, 4> kNames{"symbol", "number", "unsigned", "float"};
  return kNames[static_cast<std::size_t>(type)];
}

}  // namespace delprop
