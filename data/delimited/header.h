#pragma once

#include <optional>
#include <string>
#include <vector>

#include "data/delimited/sample.h"

namespace delprop::data {

/// The row that names the columns, past any title. What was skipped or assumed goes into `notices`.
std::optional<HeaderRow> detect_header(const Sample& sample, const LayoutHints& hints,
                                       const std::string& source, std::vector<Notice>& notices);

/// For a file without a header: tells of the comments right above the data that could be rows of it.
void note_comments_like_data(const Sample& sample, const LayoutHints& hints, const std::string& source,
                             std::vector<Notice>& notices);

/// The line that database shells draw under a header, such as "-----+-----".
bool is_ruler(const SampleRow& row);

}  // namespace delprop::data
