#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/fault.h"
#include "data/delimited/row_splitter.h"
#include "data/text/input_file.h"
#include "data/text/text_file.h"

namespace delprop::data {

/// How a delimited file is laid out. Inputs that agree on it share one reading of the file.
struct Layout {
  Encoding encoding;
  CsvDialect dialect;
  std::uint64_t offset = 0;  ///< Where the first row of data starts in the decoded text.
  std::uint64_t first_line = 1;
  std::size_t width = 0;
  std::size_t padded_width = 0;       ///< With the empty cells that end every row.
  std::optional<std::size_t> footer;  ///< Lines at the end that are no data, if the options say.
  std::vector<std::string> header;
  std::string header_line;        ///< To know it again in files that were joined end to end.
  std::uint64_t lines_above = 0;  ///< Above the header, or without one, above the data.
  bool empty_rows = false;

  friend bool operator==(const Layout&, const Layout&) = default;
};

/// What the options say, and what the query suggests.
struct LayoutHints {
  std::optional<std::string> delimiter;
  std::optional<bool> headers;
  bool quoting = true;
  bool comments = true;
  bool backslash = false;
  std::optional<std::size_t> footer;
  bool is_facts = false;  ///< Nothing is detected in a .facts file.
  char usual_delimiter = ',';
  std::size_t skip = 0;
  std::size_t least_width = 0;
  /// The names that each relation reading the file would look for in a header.
  std::vector<std::vector<std::string>> names;
  std::optional<std::string> null;
  bool empty_rows = false;  ///< A row of only empty cells is data. A blank line never is.

  CsvDialect dialect_with(std::string_view separator) const {
    return {std::string(separator), quoting, comments, backslash};
  }
};

struct DetectedLayout {
  Layout layout;
  std::vector<std::vector<std::string>> rows;  ///< The first rows of data.
  std::vector<Notice> notices;
  std::string advice;  ///< If the rows are too narrow: the delimiter that would split them.
};

/// Where the data ends in the decoded text: before the footer, else beyond any file.
std::uint64_t end_of_data(const InputFile& file, const Layout& layout);

/// Reads only the top of the file. Throws Fault.
DetectedLayout detect_layout(const InputFile& file, const Encoding& encoding, const LayoutHints& hints);

}  // namespace delprop::data
