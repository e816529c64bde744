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
  bool reads_rows = true;  ///< If false, the types are those that the top of the file suggests.
  bool has_strict_types = false;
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

  /// The same file with its cells as they are written.
  std::shared_ptr<Source> as_written() const;

  std::filesystem::path path;
  std::string name;  ///< The file's, for messages.
  FileStamp stamp;
  LayoutHints hints;
  Layout layout;
  std::string null;                     ///< The text that the options say is NULL.
  std::uint64_t rows = 0;               ///< 0 unless all of them were read.
  std::vector<Spelling> spellings;      ///< One for each column, with its name.
  std::vector<ColumnReading> readings;  ///< One for each column.
  std::vector<Notice> notices;
  PlacedCell total;  ///< The label of a last row that looks like a total. Its line is 0 if there is none.
};

/// Throws Fault or Stopped.
TextTable describe_text_table(const std::filesystem::path& path, const std::string& name,
                              const TextSurvey& survey, const Control& control);

/// Has the tables read each column as the query uses it. `tables` are by their names. Returns those that now
/// read some column in another way.
std::set<std::string> adapt_readings(const std::map<std::string, TextTable*>& tables,
                                     const std::vector<ComparedColumns>& uses, bool has_strict_types);

/// All the warnings for a scan of the table.
std::vector<Notice> notices_for(const TextTable& table, const ScanRequest& scan);

}  // namespace delprop::data
