#include "analysis/hardness/value_supply.h"

#include <algorithm>
#include <cmath>

#include "analysis/model/values.h"

namespace delprop {
namespace {

/// The ranges start at or above this, so that all values have one length and compare alike as text and as
/// numbers.
constexpr std::uint64_t kLeastStart = 1'000'000'000'000;
/// The ranges start at or below this, so that a float column still tells the values apart.
constexpr std::uint64_t kMostStart = 1'000'000'000'000'000;

/// A comparison that has a variable on its left and a constant on its right.
struct Bound {
  Comparator comparator = Comparator::Equal;
  std::string constant;
  bool as_numbers = false;
};

/// What the comparisons demand of one variable.
struct Constraints {
  std::vector<Bound> bounds;
  std::vector<VariableId> above;  ///< The variables that this one must not be below.
  bool ordered = false;           ///< It is compared with a variable by `<` or the like.
  bool compared = false;          ///< It stands in some comparison.
};

bool is_upper(Comparator comparator) {
  return comparator == Comparator::Less || comparator == Comparator::LessOrEqual;
}

/// The constraints on each variable. Returns nothing if a comparison is an equality, is between constants, or
/// has one variable on both sides.
std::optional<std::vector<Constraints>> constraints_of(const Rule& rule) {
  std::vector<Constraints> all(rule.variables.size());
  for (Comparison comparison : rule.comparisons) {
    if (!comparison.left.variable || (comparison.right.variable && is_upper(comparison.comparator))) {
      std::swap(comparison.left, comparison.right);
      comparison.comparator = mirrored(comparison.comparator);
    }
    const auto& [left, comparator, right, span] = comparison;
    if (!left.variable || left.variable == right.variable || comparator == Comparator::Equal)
      return std::nullopt;
    Constraints& own = all[*left.variable];
    own.compared = true;
    if (!right.variable) {
      own.bounds.push_back({comparator, right.constant.text, compares_numbers(rule, comparison)});
      continue;
    }
    all[*right.variable].compared = true;
    if (!is_ordering(comparator)) continue;
    own.above.push_back(*right.variable);
    own.ordered = true;
    all[*right.variable].ordered = true;
  }
  return all;
}

/// Sorts the variables topologically: gives each a distinct rank from 1, higher than those of its `above`.
/// Returns nothing if there is a cycle.
std::optional<std::vector<std::uint64_t>> ranks_of(const std::vector<Constraints>& all) {
  std::vector<std::uint64_t> ranks(all.size());
  std::uint64_t ranked = 0;
  while (ranked < all.size()) {
    const std::uint64_t before = ranked;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (ranks[i] == 0 &&
          std::ranges::all_of(all[i].above, [&](VariableId below) { return ranks[below] > 0; })) {
        ranks[i] = ++ranked;
      }
    }
    if (ranked == before) return std::nullopt;
  }
  return ranks;
}

/// Where the ranges start: a power of ten beyond every number in the comparisons, but at most kMostStart.
std::uint64_t start_beyond(const std::vector<Constraints>& all) {
  std::uint64_t start = kLeastStart;
  for (const Constraints& own : all) {
    for (const Bound& bound : own.bounds) {
      const long double size = std::abs(read_decimal(bound.constant).value_or(0));
      while (start < kMostStart && size >= static_cast<long double>(start)) start *= 10;
    }
  }
  return start;
}

bool passes(const std::string& value, const Constraints& own) {
  return std::ranges::all_of(own.bounds, [&](const Bound& bound) {
    return satisfies(value, bound.comparator, bound.constant, bound.as_numbers);
  });
}

/// A supply of the numbers from `first` upwards, with a prefix such as "-" if that makes them all pass the
/// variable's bounds.
std::optional<ValueSupply> numbered_supply(const Constraints& own, ValueType type, std::uint64_t first) {
  std::vector<std::string> prefixes{""};
  if (!own.ordered && type != ValueType::Unsigned) prefixes.emplace_back("-");
  if (!own.ordered && type == ValueType::Symbol) {
    for (const Bound& bound : own.bounds) prefixes.push_back(bound.constant);
  }
  for (const std::string& prefix : prefixes) {
    const std::string lowest = prefix + std::to_string(first);
    const std::string highest = prefix + std::to_string(first + kValuesPerVariable - 1);
    const bool splits_range = std::ranges::any_of(own.bounds, [&](const Bound& bound) {
      return satisfies(lowest, Comparator::Less, bound.constant, bound.as_numbers) !=
             satisfies(highest, Comparator::Less, bound.constant, bound.as_numbers);
    });
    if (!splits_range && passes(lowest, own) && passes(highest, own)) {
      return ValueSupply{ValueSupply::Kind::Numbered, prefix, first};
    }
  }
  return std::nullopt;
}

/// One value, at or next to the constant of a bound, that passes all the variable's bounds.
std::optional<ValueSupply> single_supply(const Constraints& own, ValueType type) {
  for (const Bound& bound : own.bounds) {
    std::vector<std::string> candidates;
    if (type == ValueType::Symbol || type == ValueType::Float) candidates.push_back(bound.constant);
    if (const auto number = read_decimal(bound.constant); number && std::abs(*number) < kMostStart) {
      const auto whole = static_cast<std::int64_t>(*number);
      for (const std::int64_t near : {whole, whole + 1, whole - 1}) {
        if (near >= 0 || type != ValueType::Unsigned) candidates.push_back(std::to_string(near));
      }
    }
    for (const std::string& candidate : candidates) {
      if (passes(candidate, own)) return ValueSupply{ValueSupply::Kind::Single, candidate};
    }
  }
  return std::nullopt;
}

}  // namespace

bool compares_numbers(const Rule& rule, const Comparison& comparison) {
  const auto is_number = [&](const Term& term) {
    return term.variable ? rule.variables[*term.variable].type != ValueType::Symbol
                         : term.constant.numeric && is_ordering(comparison.comparator);
  };
  return is_number(comparison.left) || is_number(comparison.right);
}

std::optional<std::vector<ValueSupply>> find_value_supplies(const Rule& rule, bool all_apart) {
  std::vector<ValueSupply> supplies(rule.variables.size());
  if (rule.comparisons.empty() && !all_apart) return supplies;
  const auto all = constraints_of(rule);
  const auto ranks = all ? ranks_of(*all) : std::nullopt;
  if (!ranks) return std::nullopt;
  const std::uint64_t start = start_beyond(*all);
  for (std::size_t i = 0; i < supplies.size(); ++i) {
    const Constraints& own = (*all)[i];
    if (!own.compared && !all_apart) continue;
    const ValueType type = rule.variables[i].type;
    auto supply = numbered_supply(own, type, start + (*ranks)[i] * kValuesPerVariable);
    if (!supply && !own.ordered) supply = single_supply(own, type);
    if (!supply) return std::nullopt;
    supplies[i] = std::move(*supply);
  }
  const auto is_single = [&](const Term& term) {
    return term.variable && supplies[*term.variable].kind == ValueSupply::Kind::Single;
  };
  for (const Comparison& comparison : rule.comparisons) {
    if (is_single(comparison.left) && is_single(comparison.right)) return std::nullopt;
  }
  return supplies;
}

}  // namespace delprop
