#include "daemon/report/numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace delprop {

std::string group_digits(std::string_view number) {
  const std::size_t whole = std::min(number.find('.'), number.size());
  std::string out;
  for (std::size_t at = 0; at < number.size(); ++at) {
    if (at > 0 && at < whole && (whole - at) % 3 == 0) out += ',';
    out += number[at];
  }
  return out;
}

std::string cost_text(Cost cost, int decimals) {
  if (decimals == 0) return std::to_string(cost);
  std::string text = fmt::format("{:0{}}", cost, decimals + 1);
  text.insert(text.size() - decimals, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string counted(std::string_view number, std::string_view noun) {
  return fmt::format("{} {}{}", group_digits(number), noun, number == "1" ? "" : "s");
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return counted(std::to_string(number), noun);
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
