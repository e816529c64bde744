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

/// The decoded text at the top of a file.
struct FileTop {
  std::string_view text;
  bool is_whole = false;   ///< The text is all of the file.
  std::size_t offset = 0;  ///< Where the text starts after the skipped lines.
  std::uint64_t line = 1;  ///< The line at `offset`.
};

struct SampleRow {
  std::vector<std::string> cells;  ///< Empty if the row cannot be split.
  std::size_t filled = 0;          ///< The width without empty cells at the end.
  std::string_view text;           ///< The row without its line end.
  std::size_t end = 0;             ///< The offset just past the row's line end.
  std::uint64_t line = 0;
  std::uint64_t next_line = 0;
  bool is_comment = false;
  bool precedes_gap = false;  ///< An empty row follows.
};

struct Sample {
  CsvDialect dialect;
  std::vector<SampleRow> rows;  ///< The rows, without the empty ones.
  std::size_t first = 0;        ///< The index of the first row below the comments at the top.
  std::size_t usual_width = 0;
  std::size_t usual_filled = 0;
  double agreement = 0;  ///< The share of rows that have the usual width.

  /// Whether the row has the usual width, with or without its empty cells at the end.
  bool fits(const SampleRow& row) const {
    return row.cells.size() == usual_width || row.filled == usual_filled;
  }
};

Sample take_sample(const FileTop& top, const CsvDialect& dialect);

/// The line without the `#`, `%` or `//` that it starts with, if it has one.
std::optional<std::string_view> after_comment_mark(std::string_view line);
/// Whether a line is a comment wherever it stands: `#` alone, or followed by a space.
bool is_plain_comment(std::string_view line);

struct HeaderRow {
  std::size_t index = 0;
  std::vector<std::string> cells;
};

/// Finds the first row near the top that holds every name of one of the lists. The row may be a comment.
std::optional<HeaderRow> find_named_row(const Sample& sample,
                                        const std::vector<std::vector<std::string>>& names);

}  // namespace delprop::data
