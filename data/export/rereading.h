// Detection sees other rows in a copy than in the original, and may decide otherwise.
#pragma once

#include <filesystem>
#include <vector>

#include "data/export/deleted_rows.h"

namespace delprop::data {

/// Warns for each of the inputs of one file that would get other values from its `copy` than the rows that
/// remain, and names the options that prevent it. Throws Stopped.
void warn_if_misread(const std::vector<const DeletedRows*>& inputs, const std::filesystem::path& copy,
                     std::vector<Notice>& notices, const Control& control);

}  // namespace delprop::data
