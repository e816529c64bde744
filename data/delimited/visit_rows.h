#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "base/control.h"
#include "data/delimited/data_rows.h"

namespace delprop::data {

/// Reads a file again. `on_row` gets the rows that start on the ascending `lines`, or all rows if `lines` is
/// null, with their cells verbatim. `on_other` gets all the text around those rows. If `on_other` is empty,
/// reading ends at the last wanted row.
void visit_rows(const InputFile& file, const Layout& layout, const std::vector<std::uint64_t>* lines,
                const std::function<void(const DataRows&)>& on_row,
                const std::function<void(std::string_view)>& on_other, const Control& control);

}  // namespace delprop::data
