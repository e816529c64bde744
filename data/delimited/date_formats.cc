#include "data/delimited/date_formats.h"

#include <array>
#include <charconv>
#include <chrono>

namespace delprop::data {
namespace {

/// The letters of strptime for the three numbers: `y` is a year of two digits, and `Y` one of four.
constexpr std::array<std::string_view, 6> kDateOrders{"ymd", "Ymd", "dmy", "dmY", "mdy", "mdY"};

bool is_date(std::string_view order, const std::array<std::string_view, 3>& parts) {
  std::array<unsigned, 3> year_month_day{};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string_view digits = parts[i];
    const bool is_year = order[i] == 'y' || order[i] == 'Y';
    if (is_year ? digits.size() != (order[i] == 'Y' ? 4 : 2) : digits.size() > 2) return false;
    unsigned& number = year_month_day[is_year ? 0 : order[i] == 'm' ? 1 : 2];
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error != std::errc() || end != digits.data() + digits.size()) return false;
  }
  const auto [year, month, day] = year_month_day;
  return (std::chrono::year(static_cast<int>(year)) / std::chrono::month(month) / std::chrono::day(day)).ok();
}

}  // namespace

void DateFormats::add(std::string_view cell) {
  if (ruled_out_.all()) return;
  const std::size_t first = cell.find_first_of("-/. ");
  if (first != std::string_view::npos && separator_ == 0) separator_ = cell[first];
  const std::size_t second = cell.rfind(separator_);
  if (first == std::string_view::npos || cell[first] != separator_ || second == first) {
    ruled_out_.set();
    return;
  }
  const std::array parts{cell.substr(0, first), cell.substr(first + 1, second - first - 1),
                         cell.substr(second + 1)};
  for (std::size_t i = 0; i < kDateOrders.size(); ++i)
    ruled_out_[i] = ruled_out_[i] || !is_date(kDateOrders[i], parts);
}

std::string DateFormats::best() const {
  for (std::size_t i = 0; i < kDateOrders.size() && separator_ != 0; ++i) {
    const std::string_view order = kDateOrders[i];
    if (!ruled_out_[i]) return {'%', order[0], separator_, '%', order[1], separator_, '%', order[2]};
  }
  return {};
}

}  // namespace delprop::data
