#include "daemon/report/numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/decimal.h"

namespace delprop {

std::string cost_text(Cost cost, int decimals) {
  if (decimals == 0) return std::to_string(cost);
  std::string text = fmt::format("{:0{}}", cost, decimals + 1);
  text.insert(text.size() - decimals, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string amount_text(const Count& units, int decimals) {
  return units <= std::numeric_limits<Cost>::max() ? cost_text(static_cast<Cost>(units), decimals)
                                                   : Decimal{units, decimals}.text();
}

std::string amount_digits(const Count& units, int decimals) {
  std::string text = amount_text(units, decimals);
  // An amount with two or more decimals may be money, so it shows at least two.
  if (decimals >= 2) {
    if (text.find('.') == std::string::npos) text += '.';
    text.resize(std::max(text.size(), text.find('.') + 3), '0');
  }
  return group_digits(text);
}

std::string amount_phrase(const Count& units, int decimals, Measure measure) {
  if (measure == Measure::Sum) return amount_digits(units, decimals);
  return counted(units.str(), measure == Measure::Rows ? "row" : "answer");
}

std::string compact_number(long double number) {
  if (number < 1000) return fmt::format("{:.4g}", static_cast<double>(number));
  // The nudge keeps an exact power of ten, or a number that rounds to one, from falling a digit short.
  const int exponent = static_cast<int>(std::log10(number * 1.0005L));
  const bool has_suffix = exponent < 15;
  const int scale = has_suffix ? exponent / 3 * 3 : exponent;
  const auto mantissa = static_cast<double>(number / std::pow(10.0L, scale));
  if (has_suffix) return fmt::format("{:.3g}{}", mantissa, " kMBT"[scale / 3]);
  return fmt::format("{:.3g}e{}", mantissa, exponent);
}

std::string percent_text(long double share) {
  const long double tenths = std::round(share * 1000);
  if (share > 0 && tenths < 1) return "<0.1%";
  if (share < 1 && tenths >= 1000) return ">99.9%";
  return fmt::format("{:.10g}%", static_cast<double>(tenths / 10));
}

}  // namespace delprop
