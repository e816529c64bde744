#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "data/delimited/layout.h"
#include "data/delimited/plain_rows.h"

namespace delprop::data {

/// Counts the irregular rows of a file by kind, and keeps the first line of each kind for a warning.
class OddRows {
 public:
  enum Kind { Short, Long, Padded, Comment, RepeatedHeader, KindCount };

  void add(Kind kind, std::uint64_t line);
  /// Adds the counts of a later piece of the file, whose lines are relative to `first_line`.
  void append(const OddRows& later, std::uint64_t first_line);
  void report(const std::string& source, std::vector<Notice>& notices) const;

 private:
  struct Tally {
    std::uint64_t count = 0;
    std::uint64_t first_line = 0;
  };
  std::array<Tally, KindCount> tallies_;
};

/// Walks the rows of data in a piece of text that starts at a row, past empty rows and comments.
class DataRows {
 public:
  /// A row with fewer than `needed` cells is a fault, and only that many cells are kept. With `verbatim`, all
  /// cells are kept, with their blanks and line ends.
  DataRows(const Layout& layout, std::size_t needed, bool verbatim = false);

  /// Starts on a new piece of text. `is_last` says that the piece ends the data.
  void start(std::string_view text, bool is_last);
  /// Passes over the plain rows that come next, at most `most`, and returns their number. `plain()` holds
  /// them.
  std::size_t next_plain(std::size_t most = SIZE_MAX);
  const PlainRows& plain() const { return plain_; }
  /// Moves to the next row, of any kind. False when no whole row is left. Throws RowFault.
  bool next();

  std::span<const std::string_view> cells() const { return splitter_.cells(); }
  /// The text of the current row, with its line end.
  std::string_view row() const { return {rest_.data() - splitter_.bytes(), splitter_.bytes()}; }
  /// The line of the current row, of the first plain row, or else of the unread rest. The piece starts on
  /// line 0.
  std::uint64_t line() const { return line_; }
  std::uint64_t next_line() const { return next_line_; }
  std::string_view rest() const { return rest_; }
  /// The last row of data so far, without its line end, and its line; empty if there is none.
  std::pair<std::string_view, std::uint64_t> last_row() const { return last_row_; }
  const OddRows& odd_rows() const { return odd_rows_; }

 private:
  bool is_plain_data(std::size_t row) const;
  bool split_row();
  bool is_data(std::string_view row);
  void check_width(std::string_view row);

  const Layout& layout_;
  std::size_t needed_;
  RowSplitter splitter_;
  bool is_aligned_ = layout_.dialect.is_aligned();
  PlainRows plain_;
  std::string_view rest_;
  bool is_last_ = false;
  std::uint64_t line_ = 0;
  std::uint64_t next_line_ = 0;
  OddRows odd_rows_;
  std::pair<std::string_view, std::uint64_t> last_row_;
};

}  // namespace delprop::data
