// Header detection. A row that holds the query's column names is the header. Failing that, each column votes:
// a word above numbers suggests a header, and a number, or a cell that comes again below, suggests data.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "data/delimited/sample.h"

namespace delprop::data {

/// Finds the row that names the columns, below any title. What was skipped or assumed goes into `notices`.
std::optional<HeaderRow> detect_header(const Sample& sample, const LayoutHints& hints,
                                       const std::string& source, std::vector<Notice>& notices);

/// For a file without a header, adds a notice if the comments right above the data could be rows of it.
void note_comments_like_data(const Sample& sample, const LayoutHints& hints, const std::string& source,
                             std::vector<Notice>& notices);

/// Whether the row is the line that database shells draw under a header, such as "-----+-----".
bool is_ruler(const SampleRow& row);

}  // namespace delprop::data
