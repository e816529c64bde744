#pragma once

#include <bitset>
#include <string>
#include <string_view>

namespace delprop::data {

/// The ways in which every cell of a column so far can be read as a date of three numbers.
class DateFormats {
 public:
  void add(std::string_view cell);
  /// The format for strptime, or nothing if some cell is no date. Where several fit, it is the first in the
  /// order of DuckDB's own reader: the year first, then the day, then the month.
  std::string best() const;

 private:
  std::bitset<6> ruled_out_;
  char separator_ = 0;  ///< 0 until a cell has been seen.
};

}  // namespace delprop::data
