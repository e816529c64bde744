#include "data/text/spelling.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "base/spelling.h"

namespace delprop::data {
namespace {

/// The one order that the column's dates can have, if they need one and show it.
std::optional<DateOrder> shown_order(const Spelling& column) {
  if (column.kind() != Spelling::Kind::Date || column.date_orders.count() != 1) return std::nullopt;
  return static_cast<DateOrder>(std::countr_zero(column.date_orders.to_ulong()));
}

void resolve_decimal_mark(Spelling& column, const Conventions& conventions) {
  const bool fits_both = column.with_point.fits && column.with_comma.fits && !column.ambiguous.text.empty();
  // Without other evidence, a comma in a file of semicolons is taken for the decimal mark, and so is a point.
  const bool guesses_comma =
      conventions.may_use_commas && column.ambiguous.text.find(',') != std::string::npos;
  const DecimalMark likely =
      conventions.decimal_mark.value_or(guesses_comma ? DecimalMark::Comma : DecimalMark::Point);
  column.has_comma = fits_both ? likely == DecimalMark::Comma : !column.with_point.fits;
  if (!fits_both || conventions.decimal_mark || !conventions.may_use_commas) column.ambiguous = {};
}

void resolve_date_order(Spelling& column, const Conventions& conventions) {
  using enum DateOrder;
  const auto fits = [&](DateOrder order) { return column.date_orders[static_cast<std::size_t>(order)]; };
  const std::string& example = column.ambiguous.text;
  const bool is_told = conventions.date_order && fits(*conventions.date_order);
  const bool prefers_year = fits(YearFirst) && example.find('-') != std::string::npos;
  column.date_order = is_told            ? *conventions.date_order
                      : prefers_year     ? YearFirst
                      : fits(DayFirst)   ? DayFirst
                      : fits(MonthFirst) ? MonthFirst
                                         : YearFirst;
  // Those who write dates with points put the day first.
  const bool has_points = fits(DayFirst) && example.find('.') < example.find(' ');
  if (is_told || has_points || column.date_orders.count() == 1) column.ambiguous = {};
}

}  // namespace

std::variant<std::monostate, std::int64_t, double> read_sql_number(std::string_view text) {
  const std::size_t digit = text.starts_with('+') || text.starts_with('-') ? 1 : 0;
  if (text.size() == digit || ((text[digit] < '0' || text[digit] > '9') && text[digit] != '.')) return {};
  const char* const begin = text.data() + (text.front() == '+' ? 1 : 0);
  const char* const end = text.data() + text.size();
  std::int64_t whole = 0;
  if (const auto [stop, error] = std::from_chars(begin, end, whole); stop == end) {
    if (error == std::errc()) return whole;
    return {};
  }
  double real = 0;
  if (const auto [stop, error] = std::from_chars(begin, end, real); stop == end && error == std::errc())
    return real;
  return {};
}

std::optional<bool> read_truth(std::string_view cell) {
  const std::string word = cell.size() > 5 ? "" : folded(cell);
  if (is_listed(word, " true t yes y ")) return true;
  return is_listed(word, " false f no n ") ? std::optional(false) : std::nullopt;
}

bool read_amount(std::string_view cell, DecimalMark mark, std::string& plain) {
  return cell.find_first_of("xb") == std::string_view::npos &&
         read_number(cell, ValueType::Float, mark, plain) == NumberError::None &&
         !std::holds_alternative<std::monostate>(read_sql_number(plain));
}

/// A quick test that most cells of a long file pass: the cell is a plain number or day, like earlier ones.
bool Spelling::is_more_of_the_same(std::string_view cell) const {
  constexpr std::size_t kMostExactDigits = 15;
  if (first.text.empty() || is_truth || cell.size() > kMostExactDigits) return false;
  if (!with_point.fits) return !with_comma.fits && is_iso_day(cell);
  std::size_t points = 0;
  for (const char byte : cell) {
    if (byte != '.' && (byte < '0' || byte > '9')) return false;
    points += static_cast<std::size_t>(byte == '.');
  }
  if (date_orders.any() || (cell.size() > 1 && cell[0] == '0' && cell[1] != '.')) return false;
  return points == 0 ||
         (points == 1 && cell.size() > 1 && has_point && with_point.has_fraction && !with_comma.fits);
}

void Spelling::add(std::string_view cell, std::uint64_t line) {
  if (cell.empty() || !odd.text.empty() || is_more_of_the_same(cell)) return;
  if (is_missing_mark(cell)) {
    if (mark.text.empty()) mark = {std::string(cell), line};
    return;
  }
  if (first.text.empty()) first = {std::string(cell), line};
  if (with_point.fits || with_comma.fits) add_number(cell, line);
  is_truth = is_truth && read_truth(cell).has_value();
  if (date_orders.any()) add_date(cell, line);
  has_leading_zero &= kind() == Kind::Number;
  if (kind() == Kind::Text) odd = {std::string(cell), line};
}

void Spelling::add_number(std::string_view cell, std::uint64_t line) {
  const auto number = read_sql_number(cell);
  has_leading_zero |= cell.size() > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9';
  // The plus of a telephone number matters as a leading zero does.
  constexpr std::size_t kShortestPhoneNumber = 8;
  has_leading_zero |=
      cell[0] == '+' && cell.size() > kShortestPhoneNumber && std::holds_alternative<std::int64_t>(number);
  if (std::holds_alternative<std::int64_t>(number)) return;
  std::string by_point;
  std::string by_comma;
  if (const auto* real = std::get_if<double>(&number)) {
    has_point = true;
    with_point.has_fraction |= *real != std::trunc(*real) || std::abs(*real) > 0x1p53;
    by_point = cell;
  } else {
    is_plain_number = false;
    with_point.fits = with_point.fits && read_amount(cell, DecimalMark::Point, by_point);
    with_point.has_fraction |= by_point.find_first_of(".e") != std::string::npos;
  }
  if (!with_comma.fits) return;
  with_comma.fits = read_amount(cell, DecimalMark::Comma, by_comma);
  with_comma.has_fraction |= by_comma.find_first_of(".e") != std::string::npos;
  if (with_point.fits && with_comma.fits && ambiguous.text.empty() &&
      cell.find_first_of(".,") != std::string_view::npos)
    ambiguous = {std::string(cell), line};
}

void Spelling::add_date(std::string_view cell, std::uint64_t line) {
  const std::optional<WrittenDate> date = WrittenDate::parse(cell);
  if (!date) {
    date_orders.reset();
    return;
  }
  has_time |= date->has_time();
  is_midnight = is_midnight && date->is_midnight();
  std::string iso;
  if (const std::optional<DateOrder> order = date->evident_order()) {
    if (!date->spell(*order, iso)) date_orders.reset();
    constexpr std::size_t kWithoutSeconds = std::string_view("2025-01-31 14:30").size();
    is_iso = is_iso && (cell == iso || (cell.size() == kWithoutSeconds && iso.starts_with(cell)));
    return;
  }
  is_iso = false;
  if (ambiguous.text.empty()) ambiguous = {std::string(cell), line};
  for (std::size_t order = 0; order < date_orders.size(); ++order)
    date_orders[order] = date_orders[order] && date->spell(static_cast<DateOrder>(order), iso);
}

Spelling::Kind Spelling::kind() const {
  if (first.text.empty()) return Kind::Text;
  if (with_point.fits || with_comma.fits) return Kind::Number;
  return is_truth ? Kind::Truth : date_orders.any() ? Kind::Date : Kind::Text;
}

void resolve_conventions(std::span<Spelling> columns, Conventions conventions) {
  for (const Spelling& column : columns) {
    if (!conventions.date_order) conventions.date_order = shown_order(column);
    if (!conventions.decimal_mark && column.kind() == Spelling::Kind::Number &&
        column.with_point.fits != column.with_comma.fits)
      conventions.decimal_mark = column.with_point.fits ? DecimalMark::Point : DecimalMark::Comma;
  }
  for (Spelling& column : columns) {
    if (column.kind() == Spelling::Kind::Number) resolve_decimal_mark(column, conventions);
    if (column.kind() == Spelling::Kind::Date) resolve_date_order(column, conventions);
  }
}

}  // namespace delprop::data
