#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/unicode.h"

namespace delprop::data {

/// With quoting on, these two delimiters stand for any run of blanks, and any run of at least two.
inline constexpr std::string_view kBlanks = " ";
inline constexpr std::string_view kWideBlanks = "  ";

struct CsvDialect {
  std::string delimiter;
  /// Quotes follow RFC 4180, and unquoted cells are trimmed. If false, cells are exact.
  bool quoting = true;
  bool comments = true;
  bool backslash = false;  ///< Inside quotes, a backslash escapes a quote or another backslash.

  /// Whether runs of blanks separate the cells, as in a table with aligned columns.
  bool is_aligned() const { return quoting && (delimiter == kBlanks || delimiter == kWideBlanks); }
  friend bool operator==(const CsvDialect&, const CsvDialect&) = default;
};

/// Does what trim() does, but is quick when there is nothing to take off.
inline std::string_view trim_cell(std::string_view cell) {
  const auto is_graphic = [](char byte) { return static_cast<signed char>(byte) > ' '; };
  return cell.empty() || (is_graphic(cell.front()) && is_graphic(cell.back())) ? cell : trim(cell);
}

enum class Split { Done, NeedsMore, UnclosedQuote, TextAfterQuote };

/// Splits the first row of a text into cells. Lines end in LF, CRLF or CR.
class RowSplitter {
 public:
  /// Only the first `wanted` cells are kept. `verbatim` leaves their blanks and line ends as they are.
  RowSplitter(CsvDialect dialect, std::size_t wanted, bool verbatim = false);

  /// Splits the first row of the text. `is_last` says that nothing follows the text.
  Split split(std::string_view text, bool is_last);

  /// The cells of the last row. They are valid until the next split.
  std::span<const std::string_view> cells() const { return {cells_.data(), std::min(width_, wanted_)}; }
  std::size_t width() const { return width_; }
  /// The width without empty cells at the end.
  std::size_t filled() const { return filled_; }
  std::size_t content_bytes() const { return content_bytes_; }
  std::size_t bytes() const { return bytes_; }  ///< The row's length with its line end.
  std::uint64_t lines() const { return lines_; }

 private:
  std::size_t delimiter_at(std::string_view text, std::size_t at) const;
  std::size_t skip_padding(std::string_view text, std::size_t at) const;
  std::size_t find_cell_end(std::string_view text, std::size_t at) const;
  std::string_view unquote(std::string_view content);
  void add_cell(std::string_view cell);

  CsvDialect dialect_;
  std::size_t wanted_;
  bool verbatim_;
  bool aligned_;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unescaped_;
  std::size_t width_ = 0;
  std::size_t filled_ = 0;
  std::size_t content_bytes_ = 0;
  std::size_t bytes_ = 0;
  std::uint64_t lines_ = 0;
};

/// Returns the length of the first line with its line end, or zero if that line may go on past the text.
std::size_t first_line_bytes(std::string_view text, bool is_last);

}  // namespace delprop::data
