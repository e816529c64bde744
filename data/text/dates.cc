#include "data/text/dates.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <chrono>
#include <iterator>

#include "base/spelling.h"

namespace delprop::data {
namespace {

constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
/// As in POSIX, two-digit years from this one up mean 19xx, and lower ones mean 20xx.
constexpr int kFirstOldYear = 69;

/// Takes the digits at the start of the text, and returns how many there were.
std::size_t take_number(std::string_view& text, int& number) {
  std::size_t digits = 0;
  for (number = 0;
       digits < std::min<std::size_t>(text.size(), 5) && text[digits] >= '0' && text[digits] <= '9'; ++digits)
    number = 10 * number + (text[digits] - '0');
  text.remove_prefix(digits);
  return digits;
}

/// Takes a month's English name, or at least its first three letters. Returns its number from 1, or 0 if
/// there is none.
int take_month(std::string_view& text) {
  const std::size_t letters = std::min(text.find_first_of("-/., 0123456789"), text.size());
  constexpr std::size_t kLongestName = std::string_view("september").size();
  if (letters < 3 || letters > kLongestName) return 0;
  const std::string word = folded(text.substr(0, letters));
  const auto* month =
      std::ranges::find_if(kMonths, [&](std::string_view name) { return name.starts_with(word); });
  text.remove_prefix(letters);
  return month == kMonths.end() ? 0 : static_cast<int>(month - kMonths.begin()) + 1;
}

void skip_weekday(std::string_view& text) {
  const std::size_t letters = text.find_first_of("., ");
  if (letters < 3 || letters == std::string_view::npos || text.front() < 'A') return;
  if (is_listed(folded(text.substr(0, letters)),
                " mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday "
                "saturday sunday "))
    text.remove_prefix(std::min(text.find_first_not_of("., ", letters), text.size()));
}

/// Appends a zone such as " UTC", "+02" or " -0500" in the one form that every database reads.
bool append_zone(std::string_view zone, std::string& iso) {
  if (zone.starts_with(' ')) zone.remove_prefix(1);
  if (zone.empty()) return true;
  if (zone == "Z" || zone == "UTC" || zone == "GMT") {
    iso += 'Z';
    return true;
  }
  std::string digits(zone.substr(1));
  std::erase(digits, ':');
  if ((zone.front() != '+' && zone.front() != '-') || (digits.size() != 2 && digits.size() != 4) ||
      digits.find_first_not_of("0123456789") != std::string::npos)
    return false;
  digits.resize(4, '0');
  iso += zone.front() + digits.insert(2, ":");
  return true;
}

/// Appends " 14:30:00" for " 2:30 PM", with any fraction of a second and any zone.
bool append_time(std::string_view time, std::string& iso) {
  assert(!time.empty());
  if (time.starts_with(", ")) time.remove_prefix(1);
  if (time.front() != ' ' && time.front() != 'T') return false;
  const char separator = time.front();
  std::array<int, 3> parts{};
  std::size_t count = 0;
  for (; count < parts.size() && (count == 0 || time.starts_with(':')); ++count) {
    time.remove_prefix(1);
    if (const std::size_t digits = take_number(time, parts[count]); digits == 0 || digits > 2) return false;
  }
  auto& [hour, minute, second] = parts;
  if (const std::string half = time.size() < 2 ? "" : folded(time.substr(time.size() - 2));
      half == "am" || half == "pm") {
    if (hour > 12) return false;
    hour = hour % 12 + (half == "pm" ? 12 : 0);
    time.remove_suffix(time.size() > 2 && time[time.size() - 3] == ' ' ? 3 : 2);
  }
  if (count < 2 || hour > 24 || minute > 59 || second > 60) return false;
  const std::string_view fraction =
      time.substr(0, time.starts_with('.') ? time.find_first_not_of("0123456789", 1) : 0);
  fmt::format_to(std::back_inserter(iso), FMT_COMPILE("{}{:02}:{:02}:{:02}{}"), separator, hour, minute,
                 second, fraction);
  return append_zone(time.substr(fraction.size()), iso);
}

}  // namespace

std::optional<WrittenDate> WrittenDate::parse(std::string_view text) {
  WrittenDate date;
  skip_weekday(text);
  for (Part& part : date.parts_) {
    if (&part != date.parts_.data()) {
      // A month's name needs no separator beside it, as in 31JAN2025.
      const std::size_t separators = text.find_first_not_of("-/., ");
      if (separators > 2 || (separators == 0 && (&part)[-1].digits > 0 && text.front() < 'A'))
        return std::nullopt;
      text.remove_prefix(separators);
    }
    part.digits = take_number(text, part.number);
    if (part.digits == 0) part.number = take_month(text);
    if (part.digits == 0 ? part.number == 0 : part.digits == 3 || part.digits > 4) return std::nullopt;
    if (text.size() > 2 && text.front() >= 'a' && is_listed(text.substr(0, 2), " st nd rd th "))
      text.remove_prefix(2);
  }
  date.time_ = text;
  return date;
}

bool WrittenDate::is_midnight() const {
  std::string time;
  return time_.empty() || (append_time(time_, time) && time.find_first_not_of(" T0:.") == std::string::npos);
}

std::optional<DateOrder> WrittenDate::evident_order() const {
  if (parts_[0].digits == 4) return DateOrder::YearFirst;
  if (parts_[0].digits == 0) return DateOrder::MonthFirst;
  return parts_[1].digits == 0 ? std::optional(DateOrder::DayFirst) : std::nullopt;
}

bool WrittenDate::spell(DateOrder order, std::string& iso) const {
  order = evident_order().value_or(order);
  const Part& year = parts_[order == DateOrder::YearFirst ? 0 : 2];
  const Part& month = parts_[order == DateOrder::MonthFirst ? 0 : 1];
  const Part& day = parts_[order == DateOrder::DayFirst ? 0 : order == DateOrder::MonthFirst ? 1 : 2];
  if (year.digits < 2 || month.digits > 2 || day.digits == 0 || day.digits > 2) return false;
  const int full_year = year.number + (year.digits == 4 ? 0 : year.number < kFirstOldYear ? 2000 : 1900);
  if (!(std::chrono::year(full_year) / month.number / day.number).ok()) return false;
  iso.clear();
  fmt::format_to(std::back_inserter(iso), FMT_COMPILE("{:04}-{:02}-{:02}"), full_year, month.number,
                 day.number);
  return time_.empty() || append_time(time_, iso);
}

bool is_iso_day(std::string_view text) {
  int year = 0;
  int month = 0;
  int day = 0;
  const auto take = [&](int& number, std::size_t digits) {
    if (take_number(text, number) != digits || !text.starts_with('-')) return false;
    text.remove_prefix(1);
    return true;
  };
  return take(year, 4) && take(month, 2) && take_number(text, day) == 2 && text.empty() &&
         (std::chrono::year(year) / month / day).ok();
}

bool is_iso_date(std::string_view text) {
  std::string iso;
  const std::optional<WrittenDate> date = WrittenDate::parse(text);
  return date && starts_iso_date(text) && date->spell(DateOrder::YearFirst, iso);
}

bool starts_iso_date(std::string_view text) {
  int year = 0;
  return take_number(text, year) == 4 && (text.empty() || text.front() == '-');
}

}  // namespace delprop::data
