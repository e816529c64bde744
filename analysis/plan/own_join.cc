#include "analysis/plan/own_join.h"

#include <algorithm>
#include <cassert>

#include "base/spelling.h"

namespace delprop::plan {
namespace {

/// SQL that prefixes a value by its type. That keeps the text '1' apart from the number 1, and keeps SQLite's
/// order: numbers, then texts, then blobs.
constexpr std::string_view kTaggedByType =
    "CASE typeof({}) WHEN 'text' THEN 't' || {} WHEN 'blob' THEN 'x' || hex({}) ELSE {} END";

bool all_are(std::span<const Typing> sides, std::initializer_list<SqlType> types) {
  return std::ranges::all_of(sides,
                             [&](const Typing& side) { return std::ranges::count(types, side.type) > 0; });
}

bool have_one_declared_type(std::span<const Typing> sides) {
  return sides.size() == 1 || std::ranges::all_of(sides, [&](const Typing& side) {
           return !side.declared.empty() && side.declared == sides.front().declared;
         });
}

/// The collation that all the sides share. Returns nothing if they differ, since only the database knows
/// which one wins.
std::optional<std::string> shared_collation(std::span<const Typing> sides, ComparisonKind kind) {
  // A locale changes the order of texts, but not which are equal.
  const auto relevant = [&](const Typing& side) {
    return side.collation == "locale" && kind != ComparisonKind::Order ? std::string() : side.collation;
  };
  const std::string first = relevant(sides.front());
  const bool agree = std::ranges::all_of(sides, [&](const Typing& side) { return relevant(side) == first; });
  return agree ? std::optional(first) : std::nullopt;
}

std::optional<ComparableForm> text_form(std::span<const Typing> sides, ComparisonKind kind,
                                        const Dialect& dialect) {
  const std::optional<std::string> collation = shared_collation(sides, kind);
  if (all_are(sides, {SqlType::PaddedText}) && collation == "")
    return ComparableForm{.pattern = "rtrim(CAST({} AS VARCHAR))"};
  if (!all_are(sides, {SqlType::Text})) return std::nullopt;
  if (collation == "") return ComparableForm{};
  if (collation == "rtrim") return ComparableForm{.pattern = "rtrim({})"};
  if (collation == "nocase" && (kind != ComparisonKind::Order || !dialect.has_locale_text))
    return ComparableForm{.pattern = "lower({})"};
  return std::nullopt;
}

/// The comparable form in SQLite, where any column may hold a value of any type.
std::optional<ComparableForm> dynamic_form(std::span<const Typing> sides, ComparisonKind kind) {
  using enum SqlType;
  if (shared_collation(sides, kind) != "") return std::nullopt;
  if (all_are(sides, {Integer, Decimal, Real, Boolean})) return ComparableForm{ValueType::Float};
  const auto converts = [](const Typing& side) { return side.has_affinity && side.type != Unknown; };
  if (kind != ComparisonKind::Grouping && std::ranges::any_of(sides, converts)) return std::nullopt;
  return ComparableForm{ValueType::Float, kTaggedByType};
}

/// Whether the declared type is DuckDB's TIMESTAMP_NS, or may have a precision from 7 to 12 digits.
bool is_finer_than_microseconds(const Typing& time) {
  const std::string name = folded(time.declared);
  return name.ends_with("_ns") || name.find_first_of("789") != std::string::npos ||
         name.find("(1") != std::string::npos;
}

}  // namespace

std::optional<ComparableForm> comparable_form(std::span<const Typing> sides, ComparisonKind kind,
                                              const Dialect& dialect) {
  using enum SqlType;
  assert(!sides.empty());
  if (all_are(sides, {Text, PaddedText})) return text_form(sides, kind, dialect);
  if (dialect.is_dynamically_typed) return dynamic_form(sides, kind);
  const bool is_one_type = have_one_declared_type(sides);
  // A single-precision 0.1 prints like any other 0.1, but equals none.
  if (all_are(sides, {Integer, Decimal}) || (all_are(sides, {Real}) && is_one_type))
    return ComparableForm{ValueType::Float};
  if (all_are(sides, {Boolean}) || all_are(sides, {Date}) || (all_are(sides, {Timestamp}) && is_one_type))
    return ComparableForm{};
  if (all_are(sides, {Date, Timestamp}) && std::ranges::none_of(sides, is_finer_than_microseconds))
    return ComparableForm{.pattern = "CAST({} AS TIMESTAMP(6))"};
  const bool prints_alike = dialect.printably_equal_types.find('|' + folded(sides.front().declared) + '|') !=
                            std::string_view::npos;
  if (is_one_type && prints_alike && kind != ComparisonKind::Order) return ComparableForm{};
  return std::nullopt;
}

bool is_exact_arithmetic(const Expr& arithmetic, bool is_summed, const Dialect& dialect) {
  assert(arithmetic.shape == Expr::Shape::Arithmetic);
  // In SQLite, NUMERIC is an integer or a floating-point number, as each value has it.
  const auto is_exact_decimal = [&](const Typing& typing) {
    return typing.type == SqlType::Decimal && !typing.may_be_whole && !dialect.is_dynamically_typed;
  };
  for (const Expr& operand : arithmetic.operands) {
    const bool fits = is_summed ? operand.typing.is_number() || dialect.is_dynamically_typed
                                : operand.typing.type == SqlType::Integer || is_exact_decimal(operand.typing);
    if (!fits) return false;
  }
  if (arithmetic.sign != '/') return arithmetic.sign != '%';
  return is_summed && (arithmetic.typing.type == SqlType::Real ||
                       (is_exact_decimal(arithmetic.typing) && !dialect.rounds_decimal_division));
}

}  // namespace delprop::plan
