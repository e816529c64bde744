// A text file as a table: it has a header, a column of numbers is numeric, and an empty cell is NULL.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/model/schema.h"
#include "data/delimited/data_rows.h"
#include "data/delimited/date_formats.h"
#include "data/store/batch.h"
#include "data/text/text_stream.h"

namespace delprop::data {

/// Reads a row at a time, as a database asks for them. Throws Fault.
class TextCursor {
 public:
  TextCursor(const std::filesystem::path& path, const std::string& name, const Layout& layout);

  bool next();
  /// A cell of the current row. It is empty if the row is too short.
  std::string_view cell(std::size_t column) const;
  std::uint64_t line() const { return block_line_ + rows_.line() + (plain_count_ > 0 ? plain_row_ : 0); }
  bool is_in_last_block() const { return !has_more_; }
  /// The irregular rows among those read so far.
  const OddRows& odd_rows() const { return odd_rows_; }

 private:
  InputFile file_;
  TextStream stream_;
  DataRows rows_;
  OddRows odd_rows_;
  std::string text_;
  bool has_more_ = true;
  std::uint64_t block_line_;
  std::size_t plain_count_ = 0;
  std::size_t plain_row_ = 0;
};

/// The first cell that keeps a column from being numeric.
struct OddCell {
  std::string text;
  std::uint64_t line = 0;
  bool is_gap = false;  ///< All the others are numbers, or like it marks such as NA.
};

/// What a column's cells show besides its type. Only an engine with strict types needs to know.
struct Spelling {
  bool has_leading_zero = false;  ///< Some number is written like 007.
  DateFormats dates;
};

struct TextTable {
  std::filesystem::path path;
  std::string name;  ///< The file's, for messages.
  FileStamp stamp;
  LayoutHints hints;
  Layout layout;
  std::vector<ColumnSchema> columns;
  std::vector<Notice> notices;
  std::uint64_t rows = 0;           ///< 0 unless all of them were read.
  std::vector<Spelling> spellings;  ///< One for each column.
  std::vector<OddCell> odd_cells;   ///< One for each column.
  OddCell total;                    ///< The word of a last row that looks like a total.
};

/// All the warnings for a query that reads these fields of the table.
std::vector<Notice> notices_for(const TextTable& table, const std::vector<ScanField>& fields);

/// What to find out about a text file.
struct TextSurvey {
  bool reads_rows = true;    ///< If false, the types are those that the top of the file suggests.
  bool finds_dates = false;  ///< This takes time, and SQLite has no use for it.
};

/// Throws Fault or Stopped.
TextTable describe_text_table(const std::filesystem::path& path, const std::string& name, TextSurvey survey,
                              const Control& control);

/// Nothing if the text is no number, or a whole one too long to be held exactly.
std::variant<std::monostate, std::int64_t, double> read_sql_number(std::string_view text);

}  // namespace delprop::data
