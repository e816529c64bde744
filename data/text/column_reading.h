// How a query should read a column of a text file.
//
// A column is read as numbers, dates or truth values if all its cells are such, or are marks such as NA. But
// it stays as it is written if the query treats it as text, or would not notice the difference.
#pragma once

#include <string>
#include <vector>

#include "analysis/model/column_use.h"
#include "base/fault.h"
#include "data/text/spelling.h"

namespace delprop::data {

/// How to turn a column's cells into values.
struct ColumnReading {
  /// The cell as a plain number, an ISO date, or "true" or "false". It is empty for NULL, and may lie in
  /// `scratch`.
  std::string_view clean(std::string_view cell, std::string& scratch) const;

  friend bool operator==(const ColumnReading&, const ColumnReading&) = default;

  SqlType type = SqlType::Text;
  /// The kind of value that cells are converted to. With Text, each cell stays as it is.
  Spelling::Kind converts = Spelling::Kind::Text;
  DecimalMark decimal_mark = DecimalMark::Point;
  DateOrder date_order = DateOrder::DayFirst;
  char time_mark = ' ';  ///< What stands between a date and its time. With a zero, the time is dropped.
  /// The cells are numbers with leading zeros. They stay text, but must compare with numbers as numbers.
  bool is_numeric_text = false;
};

/// Returns the reading of a column that the query does not use. An engine with strict types has a type for
/// dates, and would not match the number 7 with the text '007' of another file.
ColumnReading default_reading(const Spelling& spelling, bool has_strict_types);

/// Chooses a reading for each of some columns that a query compares with each other. Where a reading is a
/// guess, or must stay text although the query needs values, a warning goes to `notices`.
std::vector<ColumnReading> choose_readings(std::vector<Spelling> columns, ColumnUse use,
                                           bool has_strict_types, std::vector<Notice>& notices);

/// Warns if a column of numbers is compared with a date. A spreadsheet may save a date as its serial number.
void warn_of_serial_dates(const Spelling& column, const ColumnUse& use, std::vector<Notice>& notices);

/// Whether some reading of a column would take the cell for the value. The value of a mark is "NULL".
bool is_spelling_of(std::string_view cell, std::string_view value);

}  // namespace delprop::data
