// Constants as numbers, as text to compare, and as they are written.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/model/query.h"

namespace delprop {

/// Reads a finite decimal number, with an optional sign, fraction and exponent.
std::optional<long double> read_decimal(std::string_view text);
/// Rewrites Soufflé's literals `0x1F`, `0b101`, `7u` and `10.0.0.1` in decimal. Other text is returned as it
/// is.
std::string plain_number(std::string_view literal);

template <typename Value>
bool compare(const Value& left, Comparator comparator, const Value& right) {
  switch (comparator) {
    case Comparator::Equal:
      return left == right;
    case Comparator::NotEqual:
      return left != right;
    case Comparator::Less:
      return left < right;
    case Comparator::LessOrEqual:
      return left <= right;
    case Comparator::Greater:
      return left > right;
    case Comparator::GreaterOrEqual:
      return left >= right;
  }
  return false;
}

/// Whether the comparator is one of `<`, `<=`, `>` and `>=`.
bool is_ordering(Comparator comparator);
/// The comparator that says the same with the sides swapped.
Comparator mirrored(Comparator comparator);
/// Whether the comparison holds, between texts or, with `as_numbers`, between numbers. With `as_numbers`, a
/// text that is not a number fails every comparison.
bool satisfies(std::string_view left, Comparator comparator, std::string_view right, bool as_numbers);

std::string_view comparator_sign(Comparator comparator);
std::string_view type_name(ValueType type);

}  // namespace delprop
