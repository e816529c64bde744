#include "solver/prepare/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

#include "analysis/model/values.h"
#include "base/hash_index.h"
#include "data/load/text_numbers.h"
#include "solver/join/keys.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

using Rank = std::uint32_t;
constexpr Rank kNoRank = 0;

/// The rank of each value of one side.
class Ranks {
 public:
  explicit Ranks(std::size_t values) { index_.reserve_more(values); }

  void set(ValueId value, Rank rank) { index_.insert(hash_integer(value), rank, is_same); }
  Rank operator()(ValueId value) const { return index_.find(hash_integer(value), is_same).value_or(kNoRank); }

 private:
  static bool is_same(Rank /*rank*/) { return true; }

  HashIndex index_;
};

/// A constant stands as the single value 0.
std::vector<ValueId> distinct_values(const Operand& side) {
  if (side.values == nullptr) return {0};
  const BoundAtom column{
      .size = static_cast<Row>(side.values->size()), .variables = {0}, .columns = {borrow(*side.values)}};
  std::vector<ValueId> values = project(column, {0}).column(0);
  std::erase(values, kNullValue);
  return values;
}

/// Ranks both sides' values together, by a key that is empty for a value that has no rank.
template <class Key, class KeyOf>
std::vector<Ranks> rank_by(const Operand& left, const Operand& right, const KeyOf& key_of) {
  struct Entry {
    Key key;
    std::size_t side;
    ValueId value;
  };
  std::vector<Entry> entries;
  std::vector<Ranks> ranks;
  for (const Operand* side : {&left, &right}) {
    const std::vector<ValueId> values = distinct_values(*side);
    for (const ValueId value : values) {
      if (std::optional<Key> key = key_of(*side, value))
        entries.push_back({std::move(*key), ranks.size(), value});
    }
    ranks.emplace_back(values.size());
  }
  std::ranges::sort(entries, {}, &Entry::key);
  Rank rank = kNoRank;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i == 0 || entries[i].key != entries[i - 1].key) ++rank;
    ranks[entries[i].side].set(entries[i].value, rank);
  }
  return ranks;
}

bool compares_numbers(const Operand& left, Comparator comparator, const Operand& right) {
  const auto is_typed_number = [](const Operand& side) {
    return side.values != nullptr && side.type != ValueType::Symbol;
  };
  const auto is_written_number = [](const Operand& side) {
    return side.values == nullptr && side.term->constant.numeric;
  };
  if (is_typed_number(left) || is_typed_number(right)) return true;
  if (is_written_number(left) && is_written_number(right)) return true;
  return is_ordering(comparator) && (is_written_number(left) || is_written_number(right));
}

std::vector<Ranks> rank_as_numbers(const Operand& left, const Operand& right, Span span,
                                   const Database& database, std::vector<Notice>& notices) {
  std::size_t unreadable = 0;
  std::string example;
  const auto text_numbers = [&](const Operand& side) -> std::optional<TextNumbers> {
    if (side.values == nullptr || side.type != ValueType::Symbol) return std::nullopt;
    return TextNumbers(database, side.relation, distinct_values(side), span);
  };
  const std::array<std::optional<TextNumbers>, 2> readers{text_numbers(left), text_numbers(right)};
  auto ranks = rank_by<long double>(left, right, [&](const Operand& side, ValueId value) {
    const bool constant = side.values == nullptr;
    const std::optional<TextNumbers>& reader = readers[&side == &left ? 0 : 1];
    const std::optional<long double> number = constant ? read_decimal(side.term->constant.text)
                                              : reader ? (*reader)(value)
                                                       : database.number(value);
    if (!number && unreadable++ == 0) example = constant ? side.term->constant.text : database.text(value);
    return number;
  });
  if (unreadable > 0) {
    notices.push_back({.code = "not-a-number",
                       .message = fmt::format(
                           "this compares numbers, but meets {} that {} none, such as \"{}\"; tuples with "
                           "them fail it. Correct them, or name them with the `null` option",
                           unreadable == 1 ? "1 value" : fmt::format("{} values", unreadable),
                           unreadable == 1 ? "is" : "are", example),
                       .place = {.span = span}});
  }
  return ranks;
}

/// Two columns of nothing but numbers, whose order as text is another, were probably meant as numbers.
void note_numbers_as_text(const Operand& left, const Operand& right, const std::vector<Ranks>& ranks,
                          Span span, const Database& database, std::vector<Notice>& notices) {
  std::vector<std::tuple<Rank, long double, ValueId>> numbers;
  for (const Operand* side : {&left, &right}) {
    for (const ValueId value : distinct_values(*side)) {
      const std::optional<long double> number = database.number(value);
      if (!number) return;
      numbers.emplace_back(ranks[side == &left ? 0 : 1](value), *number, value);
    }
  }
  std::ranges::sort(numbers);
  const auto fall = std::ranges::adjacent_find(numbers, std::greater<>(),
                                               [](const auto& entry) { return std::get<1>(entry); });
  if (fall == numbers.end()) return;
  notices.push_back(
      {.code = "compared-as-text",
       .message = fmt::format("these columns compare as text, so {} comes before {}; to compare "
                              "numbers, declare them as number or float",
                              database.text(std::get<2>(fall[0])), database.text(std::get<2>(fall[1]))),
       .place = {.span = span}});
}

bool holds(Rank left, Comparator comparator, Rank right) {
  return left != kNoRank && right != kNoRank && compare(left, comparator, right);
}

}  // namespace

std::function<bool(ValueId, ValueId)> compile_comparison(const Operand& left, const Comparison& comparison,
                                                         const Operand& right, const Database& database,
                                                         std::vector<Notice>& notices) {
  const Comparator comparator = comparison.comparator;
  const ValueId left_mask = left.values == nullptr ? 0 : kNullValue;
  const ValueId right_mask = right.values == nullptr ? 0 : kNullValue;
  if (comparator == Comparator::NotEqual && left.values != nullptr && right.values != nullptr) {
    return [](ValueId a, ValueId b) { return a != b && a != kNullValue && b != kNullValue; };
  }
  const auto text_of = [&](const Operand& side, ValueId value) {
    return std::optional(side.values == nullptr ? side.term->constant.text : database.text(value));
  };
  const bool as_numbers = compares_numbers(left, comparator, right);
  const auto ranks = std::make_shared<const std::vector<Ranks>>(
      as_numbers ? rank_as_numbers(left, right, comparison.span, database, notices)
                 : rank_by<std::string>(left, right, text_of));
  if (!as_numbers && is_ordering(comparator) && left.values != nullptr && right.values != nullptr) {
    note_numbers_as_text(left, right, *ranks, comparison.span, database, notices);
  }
  return [=](ValueId a, ValueId b) {
    return holds((*ranks)[0](a & left_mask), comparator, (*ranks)[1](b & right_mask));
  };
}

}  // namespace delprop
