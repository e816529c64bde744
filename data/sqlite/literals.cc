// Writes values as SQLite literals that compare equal to the stored values.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "base/unicode.h"
#include "data/sqlite/connection.h"

namespace delprop::data {
namespace {

/// Writes an expression that gives exactly this double. SQLite reads about one decimal in two thousand as the
/// neighbouring double, but it reads integers exactly, and rounds one division of two of them correctly.
std::string real_literal(const std::string& text) {
  double real = 0;
  std::from_chars(text.data(), text.data() + text.size(), real);
  if (std::isinf(real)) return real < 0 ? "-9e999" : "9e999";
  if (const std::size_t point = text.find('.'); text.size() <= 16 && text.find('e') == std::string::npos) {
    if (real * 16 == std::trunc(real * 16)) return text;
    return fmt::format("{} / 1e{}", std::stoll(std::string(text).erase(point, 1)), text.size() - point - 1);
  }
  // A long number is written as its 53-bit mantissa, scaled by powers of two that each fit an integer.
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(real, &exponent), 53));
  std::string sql = fmt::format("CAST({} AS DOUBLE PRECISION)", mantissa);
  for (exponent -= 53; exponent != 0;) {
    const int step = std::clamp(exponent, -62, 62);
    sql += fmt::format(" {} {}", step < 0 ? '/' : '*', std::int64_t{1} << std::abs(step));
    exponent -= step;
  }
  return sql;
}

/// Writes text as a literal. Control characters are spelt out, since shells, editors and terminals change or
/// obey them.
std::string text_literal(const std::string& text) {
  constexpr std::ptrdiff_t kMostPieces = 100;
  const auto is_control = [](unsigned char byte) {
    return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 127;
  };
  std::string sql;
  if (!is_utf8(text) || std::ranges::count_if(text, is_control) > kMostPieces) {
    for (const unsigned char byte : text) sql += fmt::format("{:02x}", byte);
    return fmt::format("'' || X'{}'", sql);
  }
  for (auto at = text.begin();; ++at) {
    const auto end = std::find_if(at, text.end(), is_control);
    sql += standard_literal({CellKind::Text, {at, end}});
    if (end == text.end()) return sql;
    sql += fmt::format(" || char({}) || ", static_cast<int>(*end));
    at = end;
  }
}

}  // namespace

std::string SqliteConnection::literal(const Cell& cell, const ColumnSchema& /*column*/) const {
  if (cell.kind == CellKind::Text) return text_literal(cell.text);
  const bool is_real = cell.kind == CellKind::Number && cell.text.find_first_of(".ei") != std::string::npos;
  const bool is_huge =
      cell.kind == CellKind::Number && std::abs(std::strtod(cell.text.c_str(), nullptr)) > 0x1p63;
  return is_real || is_huge ? real_literal(cell.text) : standard_literal(cell);
}

ExactForm SqliteConnection::exact_form(const std::string& sql, const ColumnSchema& column) const {
  return {column.collation.empty() ? sql : sql + " COLLATE BINARY", column};
}

}  // namespace delprop::data
