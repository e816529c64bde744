#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "base/control.h"
#include "data/delimited/data_rows.h"

namespace delprop::data {

/// Reads a file again. The rows that start on the ascending `lines`, or all if that is null, go to `on_row`,
/// with their cells verbatim, and all the text around them goes to `on_other`; without that, it ends at the
/// last of them.
void visit_rows(const InputFile& file, const Layout& layout, const std::vector<std::uint64_t>* lines,
                const std::function<void(const DataRows&)>& on_row,
                const std::function<void(std::string_view)>& on_other, const Control& control);

}  // namespace delprop::data
