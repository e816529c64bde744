#include "solver/prepare/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "base/unicode.h"
#include "data/store/dictionary.h"

namespace delprop {
namespace {

/// A value as it is ordered. Numbers come before text, as in SQLite.
using SortKey = std::variant<Decimal, std::string>;

/// Ranks the values of both sides of a comparison in one order, so that comparing them is comparing integers.
class Ranker {
 public:
  Ranker(const Comparison& comparison, Binding& binding)
      : comparison_(comparison), binding_(binding), sides_{&comparison.left, &comparison.right} {}

  /// The comparison as a filter on ranks. A constant side is ranked under the value id 0.
  Filter rank() {
    Filter filter{sides_[0]->variable.value_or(0), sides_[1]->variable.value_or(0), comparison_.comparator};
    const bool two_variables = sides_[0]->variable && sides_[1]->variable;
    if (two_variables && filter.comparator == Comparator::NotEqual) return filter;
    const bool as_numbers = compares_numbers();
    if (two_variables && as_numbers && ids_are_numbers(0) && ids_are_numbers(1)) return filter;
    std::array<std::shared_ptr<Ranks>, 2> ranks;
    for (const std::size_t side : {0, 1})
      ranks[side] = std::make_shared<Ranks>(add_entries(side, as_numbers));
    if (two_variables) {
      align_decimals();
      std::ranges::sort(entries_, {}, &Entry::key);
      Rank rank = 0;
      for (std::size_t i = 0; i < entries_.size(); ++i) {
        if (i > 0 && entries_[i].key != entries_[i - 1].key) ++rank;
        ranks[entries_[i].side]->set(entries_[i].value, rank);
      }
      if (!as_numbers && is_ordering(filter.comparator) && !binding_.is_sql()) note_numbers_as_text();
    } else if (!entries_.empty()) {
      // Against a constant, three ranks are enough: below it, equal to it and above it.
      const SortKey& constant = (sides_[0]->variable ? entries_.back() : entries_.front()).key;
      for (const Entry& entry : entries_) {
        ranks[entry.side]->set(entry.value, entry.key < constant ? 0 : entry.key == constant ? 1 : 2);
      }
    }
    note_unreadable();
    filter.left_ranks = ranks[0];
    filter.right_ranks = ranks[1];
    return filter;
  }

 private:
  struct Entry {
    SortKey key;
    std::size_t side;
    ValueId value;
  };

  const std::vector<ValueId>& column(std::size_t side) const {
    const VariableId variable = *sides_[side]->variable;
    return binding_.body.atoms[binding_.atom_of(variable)].column(variable);
  }

  bool ids_are_numbers(std::size_t side) const {
    return std::ranges::all_of(column(side), [](ValueId value) { return value < data::kFirstTextId; });
  }

  bool compares_numbers() const {
    int written = 0;
    for (const Term* term : sides_) {
      if (term->variable && binding_.rule.variables[*term->variable].type != ValueType::Symbol) return true;
      written += !term->variable && term->constant.numeric ? 1 : 0;
    }
    return written >= (is_ordering(comparison_.comparator) ? 1 : 2);
  }

  /// Adds an entry for each distinct value of the side that can be compared. Returns the number of distinct
  /// values.
  std::size_t add_entries(std::size_t side, bool as_numbers) {
    const Term& term = *sides_[side];
    const std::vector<ValueId> values =
        term.variable ? distinct_values(column(side)) : std::vector<ValueId>{0};
    std::optional<NumberReader> reader;
    if (as_numbers && term.variable) reader.emplace(binding_, *term.variable, comparison_.span);
    for (const ValueId value : values) {
      std::optional<Decimal> number;
      if (as_numbers) number = reader ? (*reader)(value) : Decimal::parse(term.constant.text);
      if (number) {
        entries_.push_back({std::move(*number), side, value});
        continue;
      }
      std::string text = term.variable ? binding_.database.text(value) : composed(term.constant.text);
      if (!as_numbers || binding_.is_sql()) {
        entries_.push_back({std::move(text), side, value});
      } else if (unreadable_++ == 0) {
        example_ = std::move(text);
      }
    }
    return values.size();
  }

  /// Gives the numbers equally many decimals, so that sorting compares them without scaling.
  void align_decimals() {
    constexpr int kMostAlignedDecimals = 20;
    int most = 0;
    for (const Entry& entry : entries_) {
      const auto* number = std::get_if<Decimal>(&entry.key);
      if (number != nullptr && number->decimals <= kMostAlignedDecimals)
        most = std::max(most, number->decimals);
    }
    for (Entry& entry : entries_) {
      auto* number = std::get_if<Decimal>(&entry.key);
      if (number != nullptr && number->decimals < most) *number = {number->scaled_to(most), most};
    }
  }

  void note_unreadable() {
    if (unreadable_ == 0) return;
    binding_.notices.push_back(
        {.code = "not-a-number",
         .message =
             fmt::format("this compares numbers, but meets {} that {} none, such as \"{}\"; tuples with "
                         "them fail it. Correct them, or name them with the `null` option",
                         unreadable_ == 1 ? "1 value" : fmt::format("{} values", unreadable_),
                         unreadable_ == 1 ? "is" : "are", example_),
         .place = {.span = comparison_.span}});
  }

  /// Adds a notice if two text columns hold only numbers, and their order as text differs from their order as
  /// numbers. The user probably meant numbers.
  void note_numbers_as_text() {
    const auto text = [](const Entry& entry) -> const std::string& {
      return std::get<std::string>(entry.key);
    };
    const auto number = [&](const Entry& entry) { return Decimal::parse(text(entry)); };
    if (!std::ranges::all_of(entries_, [&](const Entry& entry) { return number(entry).has_value(); })) return;
    const auto fall = std::ranges::adjacent_find(entries_, std::greater<>(), number);
    if (fall == entries_.end()) return;
    binding_.notices.push_back(
        {.code = "compared-as-text",
         .message = fmt::format("these columns compare as text, so {} comes before {}; "
                                "to compare numbers, declare them as number or float",
                                text(fall[0]), text(fall[1])),
         .place = {.span = comparison_.span}});
  }

  const Comparison& comparison_;
  Binding& binding_;
  std::array<const Term*, 2> sides_;
  std::vector<Entry> entries_;
  std::size_t unreadable_ = 0;
  std::string example_;
};

}  // namespace

void apply_comparison(const Comparison& comparison, Binding& binding) {
  const Filter filter = Ranker(comparison, binding).rank();
  const std::optional<VariableId> left = comparison.left.variable;
  const std::optional<VariableId> right = comparison.right.variable;
  bool applied = false;
  for (BoundAtom& atom : binding.body.atoms) {
    const ValueId* const lefts = left && atom.has(*left) ? atom.column(*left).data() : nullptr;
    const ValueId* const rights = right && atom.has(*right) ? atom.column(*right).data() : nullptr;
    const bool has_left = !left || atom.has(*left);
    const bool has_right = !right || atom.has(*right);
    if (!(has_left && has_right) && (!left || !right || has_left == has_right)) continue;
    // An atom with one side loses only the rows whose value has no rank.
    keep_rows(atom, [&](Row row) {
      const Rank a = has_left ? filter.left_rank(left ? lefts[row] : 0) : 0;
      const Rank b = has_right ? filter.right_rank(right ? rights[row] : 0) : 0;
      return a != kNoRank && b != kNoRank && (has_left != has_right || compare(a, filter.comparator, b));
    });
    applied = applied || has_left == has_right;
  }
  if (!applied) binding.body.filters.push_back(filter);
}

}  // namespace delprop
