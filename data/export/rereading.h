// Checks that a copy is read as its original was. Detection sees other rows in the copy, and so may choose
// another layout.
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
