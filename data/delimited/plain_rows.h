// The fast path of the CSV reader. A row is plain if it is one line of the table's width, whose quotes, if
// any, just enclose whole cells. Runs of such rows are found with AVX2, 64 bytes at a time: comparisons give
// bit masks of the delimiters, line ends and quotes, and a prefix XOR of the quotes masks what is quoted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "data/delimited/row_splitter.h"

namespace delprop::data {

class PlainRows {
 public:
  PlainRows(const CsvDialect& dialect, std::size_t width);

  /// Finds the plain rows at the start of the text, and returns their number. It leaves out the rows near the
  /// end of the text, and finds none if the dialect or the processor does not suit the fast path.
  std::size_t scan(std::string_view text);

  const char* start(std::size_t row) const { return text_ + starts_[row]; }
  std::string_view content(std::size_t row) const { return {start(row), text_ + line_ends_[row]}; }
  /// The cell with its quotes and blanks. At least eight bytes can be read from its start.
  std::string_view raw_cell(std::size_t row, std::size_t column) const {
    const std::uint32_t* end = &cell_ends_[row * width_ + column];
    return {text_ + (column == 0 ? starts_[row] : end[-1] + 1), text_ + *end};
  }
  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::string_view raw = raw_cell(row, column);
    if (!quoting_) return raw;
    return raw.starts_with('"') ? raw.substr(1, raw.size() - 2) : trim_cell(raw);
  }

 private:
  char delimiter_;
  bool quoting_;
  std::size_t width_;
  bool is_usable_;
  std::size_t window_;  ///< How many bytes to scan. It shrinks where odd rows abound, to scan little twice.
  const char* text_ = nullptr;
  std::vector<std::uint32_t> cell_ends_;
  std::vector<std::uint32_t> line_ends_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace delprop::data
