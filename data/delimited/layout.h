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
  std::size_t padded_width = 0;       ///< The width with the empty cells that end every row.
  std::optional<std::size_t> footer;  ///< How many lines at the end are not data, if the options say.
  std::vector<std::string> header;
  std::string header_line;        ///< The header's text, to recognise it in files that were concatenated.
  std::uint64_t lines_above = 0;  ///< The lines above the header, or without one, above the data.
  bool empty_rows = false;        ///< A row of only empty cells is data.

  friend bool operator==(const Layout&, const Layout&) = default;
};

/// What the options say about a file's layout, and what the query suggests.
struct LayoutHints {
  std::optional<std::string> delimiter;
  std::optional<bool> headers;
  bool quoting = true;
  bool comments = true;
  bool backslash = false;
  std::optional<std::size_t> footer;
  bool is_facts = false;        ///< The file is a .facts file, whose header is never guessed.
  char usual_delimiter = ',';   ///< The delimiter to assume if no candidate splits the rows.
  std::size_t skip = 0;         ///< How many lines to skip at the top.
  std::size_t least_width = 0;  ///< How many cells the query needs in a row.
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
  std::string advice;  ///< A clause that names a better delimiter, if the rows are too narrow.
};

/// Returns the offset in the decoded text at which the footer starts, or UINT64_MAX if there is no footer.
std::uint64_t end_of_data(const InputFile& file, const Layout& layout);

/// Detects the delimiter, the header and the start of the data from the top of the file. Throws Fault.
DetectedLayout detect_layout(const InputFile& file, const Encoding& encoding, const LayoutHints& hints);

}  // namespace delprop::data
