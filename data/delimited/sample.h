// The top of a file, split in one dialect, as evidence for its layout.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "data/delimited/layout.h"

namespace delprop::data {

struct Top {
  std::string_view text;
  bool is_whole = false;
  std::size_t offset = 0;  ///< Past the lines that are to be skipped.
  std::uint64_t line = 1;
};

struct SampleRow {
  std::vector<std::string> cells;  ///< Empty if the row cannot be split.
  std::size_t filled = 0;
  std::string_view text;  ///< Without the line end.
  std::size_t offset = 0;
  std::size_t end = 0;
  std::uint64_t line = 0;
  std::uint64_t next_line = 0;
  bool is_comment = false;
  bool precedes_gap = false;  ///< An empty row follows.
};

struct Sample {
  CsvDialect dialect;
  std::vector<SampleRow> rows;  ///< Without empty ones.
  std::size_t first = 0;        ///< Past the comments at the top.
  std::size_t usual_width = 0;
  std::size_t usual_filled = 0;
  double agreement = 0;  ///< The share of rows that have the usual width.

  bool fits(const SampleRow& row) const {
    return row.cells.size() == usual_width || row.filled == usual_filled;
  }
};

Sample take_sample(const Top& top, const CsvDialect& dialect);

/// The line without the `#`, `%` or `//` that it starts with, if it has one.
std::optional<std::string_view> after_comment_mark(std::string_view line);
/// Whether a line is a comment wherever it stands: `#` alone, or followed by a space.
bool is_plain_comment(std::string_view line);

struct HeaderRow {
  std::size_t index = 0;
  std::vector<std::string> cells;
};

/// The first row near the top that holds every name of one of the lists; it may be commented out.
std::optional<HeaderRow> find_named_row(const Sample& sample,
                                        const std::vector<std::vector<std::string>>& names);

}  // namespace delprop::data
