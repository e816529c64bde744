// A text file as a table: it has a header, each column has one type, and an empty cell is NULL.
#pragma once

#include <filesystem>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "data/delimited/text_cursor.h"
#include "data/input_options.h"
#include "data/source.h"
#include "data/text/column_reading.h"

namespace delprop::data {

/// What to find out about a text file.
struct TextSurvey {
  bool reads_rows = true;  ///< If false, only the top of the file is read, and the types are guessed from it.
  bool has_strict_types = false;  ///< The engine is statically typed, as DuckDB is and SQLite is not.
  /// Names that the query uses, in lower case. They help to find the header, and `order_id` among them
  /// becomes the name of a column "Order Id".
  std::set<std::string> names;
  InputOptions options;
};

struct TextTable {
  /// The current row's value in a column, spelt plainly. It is empty for NULL, and may lie in `scratch`.
  std::string_view value(const TextCursor& row, std::size_t column, std::string& scratch) const {
    const std::string_view cell = row.cell(column);
    return cell == null ? std::string_view() : readings[column].clean(cell, scratch);
  }

  /// Opens the same file as a Source, which gives the cells as they are written.
  std::shared_ptr<Source> as_written() const;

  std::filesystem::path path;
  std::string name;  ///< The file's name in messages.
  FileStamp stamp;
  LayoutHints hints;
  Layout layout;
  std::string null;                     ///< The text that the options say is NULL.
  std::uint64_t rows = 0;               ///< The number of rows, or 0 if only the top was read.
  std::vector<Spelling> spellings;      ///< The name of each column, and how it writes its values.
  std::vector<ColumnReading> readings;  ///< How each column's cells become values.
  std::vector<Notice> notices;          ///< The warnings on the file's layout and rows.
  std::string total_label;              ///< The label of a last row that looks like a total, if it has one.
};

/// Detects the file's layout, and the names and types of its columns. Throws Fault or Stopped.
TextTable describe_text_table(const std::filesystem::path& path, const std::string& name,
                              const TextSurvey& survey, const Control& control);

/// Chooses each column's reading from how the query uses it, and drops the warnings on rows that the query
/// filters out. `tables` maps names to tables. Returns the names of those in which some reading has changed.
std::set<std::string> adapt_readings(const std::map<std::string, TextTable*>& tables,
                                     const std::vector<ComparedColumns>& uses, bool has_strict_types,
                                     std::vector<Notice>& notices);

}  // namespace delprop::data
