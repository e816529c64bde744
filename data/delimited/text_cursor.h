#pragma once

#include <filesystem>
#include <string>

#include "data/delimited/data_rows.h"
#include "data/text/text_stream.h"

namespace delprop::data {

/// Reads a text file a row at a time, for a database that pulls rows. Throws Fault.
class TextCursor {
 public:
  TextCursor(const std::filesystem::path& path, const std::string& name, const Layout& layout);

  /// Moves to the next row, or at first to the first. Returns false at the end of the data.
  bool next();
  /// A cell of the current row. It is empty if the row is too short.
  std::string_view cell(std::size_t column) const {
    if (plain_count_ > 0) return rows_.plain().cell(plain_row_, column);
    return column < rows_.cells().size() ? rows_.cells()[column] : std::string_view();
  }
  std::uint64_t line() const { return block_line_ + rows_.line() + (plain_count_ > 0 ? plain_row_ : 0); }
  /// Whether the current row may be the last. It is false for most of a long file.
  bool is_near_end() const { return !has_more_ || unread_ == 0 || stream_.file_offset() >= file_.size(); }
  /// The irregular rows among those read so far.
  const OddRows& odd_rows() const { return odd_rows_; }

 private:
  InputFile file_;
  TextStream stream_;
  DataRows rows_;
  OddRows odd_rows_;
  std::string text_;
  bool has_more_ = true;
  std::uint64_t unread_;      ///< How many bytes are left before the footer.
  std::uint64_t block_line_;  ///< The line on which `text_` starts.
  std::size_t plain_count_ = 0;
  std::size_t plain_row_ = 0;
};

}  // namespace delprop::data
