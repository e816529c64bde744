// One file again, without the rows that the inputs reading it have lost.
#pragma once

#include <cstdint>
#include <vector>

#include "data/export/deleted_rows.h"
#include "data/text/output_file.h"

namespace delprop::data {

/// Returns the number of rows left out. Throws Fault.
std::uint64_t copy_without(const std::vector<const DeletedRows*>& inputs, OutputFile& copy,
                           const Control& control);

}  // namespace delprop::data
