// Dates and times as people write them, reduced to the spelling of ISO 8601.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace delprop::data {

enum class DateOrder { DayFirst, MonthFirst, YearFirst };

inline constexpr std::size_t kIsoDayLength = std::string_view("2025-01-31").size();

/// A date of three parts, such as `31/01/2025` or `Fri, Jan 31st, 2025`, and any time after it.
class WrittenDate {
 public:
  /// Returns nothing unless the text has the form of a date. The result points into the text.
  static std::optional<WrittenDate> parse(std::string_view text);

  /// The order that a year of four digits at the start, or the name of a month, leaves no doubt about.
  std::optional<DateOrder> evident_order() const;

  /// Sets `iso` to a text such as "2025-01-31" or "2025-01-31 14:30:00". Returns false if there is no such
  /// day or time. `order` matters only if none is evident.
  bool spell(DateOrder order, std::string& iso) const;

  bool has_time() const { return !time_.empty(); }
  bool is_midnight() const;

 private:
  struct Part {
    int number = 0;
    std::size_t digits = 0;  ///< How many digits were written, or 0 for the name of a month.
  };

  std::array<Part, 3> parts_;
  std::string_view time_;  ///< The time, with the blank or the T before it.
};

/// Whether the text is a date as ISO 8601 writes it, or the start of one, such as "2025" or "2025-03".
bool starts_iso_date(std::string_view text);

/// Whether the text is a day of the calendar, written as 2025-01-31 is.
bool is_iso_day(std::string_view text);

/// Whether the text is a whole date as ISO 8601 writes it, with or without a time.
bool is_iso_date(std::string_view text);

}  // namespace delprop::data
