#include "data/delimited/totals.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "base/unicode.h"
#include "data/delimited/text_cursor.h"
#include "data/text/spelling.h"

namespace delprop::data {
namespace {

bool is_total_word(std::string_view word) {
  constexpr std::array<std::string_view, 15> kWords = {
      "total",  "totals",         "subtotal", "sum",    "sums",  "overall", "average", "summe",
      "gesamt", "gesamtergebnis", "totale",   "totaal", "итого", "合计",    "合計"};
  return std::ranges::count(kWords, word) > 0;
}

std::optional<long double> amount_in(std::string_view cell, DecimalMark mark) {
  std::string plain;
  return read_amount(cell, mark, plain) ? std::optional(std::stold(plain)) : std::nullopt;
}

}  // namespace

bool is_labelled_total(std::span<const std::string_view> cells) {
  assert(!cells.empty());
  std::size_t labels = 0;
  std::size_t numbers = 0;
  for (std::string_view cell : cells) {
    if (cell.ends_with(':') || cell.ends_with('%')) cell.remove_suffix(1);
    if (const std::string label = fold_case(cell); is_total_word(label) || label.ends_with(" total")) {
      ++labels;
    } else if (canonical_number(cell) || decimal_mark_shown(cell)) {
      ++numbers;
    } else if (!cell.empty() && cell != "-") {
      return false;
    }
  }
  return labels == 1 && (numbers > 0 || std::ranges::all_of(cells.subspan(1), &std::string_view::empty));
}

bool ends_in_total(const std::filesystem::path& path, const std::string& name, const Layout& layout,
                   std::span<const std::string_view> last_row) {
  if (last_row.size() < 2) return false;
  if (is_labelled_total(last_row)) return true;
  const auto is_number_or_gap = [](std::string_view cell) {
    return cell.empty() || canonical_number(cell) || decimal_mark_shown(cell);
  };
  const auto amount = std::ranges::find_if_not(last_row.rbegin(), last_row.rend(), &std::string_view::empty);
  // A label such as "Total sales" could be a name, so it counts only if the amount bears it out.
  const std::string word = fold_case(last_row.front().substr(0, last_row.front().find(' ')));
  if ((!word.empty() && word != "all" && !is_total_word(word)) || amount == last_row.rend() ||
      !std::ranges::all_of(last_row.subspan(1), is_number_or_gap))
    return false;
  const DecimalMark mark = decimal_mark_shown(*amount).value_or(
      layout.dialect.delimiter == ";" ? DecimalMark::Comma : DecimalMark::Point);
  const std::size_t column = last_row.rend() - amount - 1;
  const long double total = amount_in(*amount, mark).value_or(0);
  long double sum = 0;
  std::uint64_t terms = 0;
  for (TextCursor row(path, name, layout); row.next(); ++terms)
    sum += amount_in(row.cell(column), mark).value_or(0);
  // The sum has the last row in it too. A spreadsheet may have rounded the total to cents.
  return terms > 2 && total != 0 && std::abs(sum - 2 * total) <= 0.005L + 1e-12L * std::abs(total);
}

}  // namespace delprop::data
